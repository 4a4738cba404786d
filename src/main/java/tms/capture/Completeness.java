package tms.capture;

/** How far some bytes go towards a frame. */
enum Completeness {
    NONE,
    START,
    WHOLE
}
