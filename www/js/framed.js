// The entry point of the embed's frame.
import { awaitPortal } from "./frame.js";
import { source } from "./hosted.js";

awaitPortal(source);
