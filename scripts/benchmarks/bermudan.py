"""The first case of tests/cases/advice.json in QuantLib: the right to repay as an amortising Bermudan receiver swaption.

Prints the seconds and the value for each number of integration points.
"""
import json, time
import QuantLib as ql

AMOUNT, RATE, MONTHS, FIRST = 100_000.0, 0.04, 180, 126
TODAY, DAYS, CALENDAR = ql.Date(15, 1, 2027), ql.Thirty360(ql.Thirty360.BondBasis), ql.NullCalendar()


def value(points: int) -> float:
    ql.Settings.instance().evaluationDate = TODAY
    curve = ql.YieldTermStructureHandle(ql.FlatForward(TODAY, 0.04, DAYS, ql.Compounded, ql.Annual))
    dates = [TODAY + ql.Period(month, ql.Months) for month in range(FIRST, MONTHS + 1)]
    growth, instalment = 1 + RATE / 12, AMOUNT * (RATE + 0.02) / 12
    balances = [AMOUNT * growth**month - instalment * (growth**month - 1) / (growth - 1) for month in range(FIRST, MONTHS)]
    index = ql.IborIndex("monthly", ql.Period(1, ql.Months), 0, ql.EURCurrency(), CALENDAR, ql.Unadjusted, False, DAYS, curve)
    schedule = ql.Schedule(dates[0], dates[-1], ql.Period(1, ql.Months), CALENDAR, ql.Unadjusted, ql.Unadjusted, ql.DateGeneration.Forward, False)
    count = len(balances)
    swap = ql.NonstandardSwap(ql.Swap.Receiver, balances, balances, schedule, [RATE] * count, DAYS, schedule, index, [1.0] * count, [0.0] * count, DAYS)
    option = ql.NonstandardSwaption(swap, ql.BermudanExercise(dates[:-1]))
    model = ql.Gsr(curve, [], [ql.QuoteHandle(ql.SimpleQuote(0.008))], [ql.QuoteHandle(ql.SimpleQuote(0.03))], MONTHS / 12)
    option.setPricingEngine(ql.Gaussian1dNonstandardSwaptionEngine(model, points, 7.0))
    return option.NPV()


def timed(points: int) -> dict[str, float]:
    before = time.perf_counter()
    found = value(points)
    return {"points": points, "seconds": time.perf_counter() - before, "value": found}


print(json.dumps([timed(points) for points in (16, 32, 64, 128, 256)]))
