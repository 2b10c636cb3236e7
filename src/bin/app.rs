fn main() {
    prepay::programs::app();
}
