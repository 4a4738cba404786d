package tms.capture;

/** How far some bytes go towards a frame. */
enum Fit {
    NONE,
    START,
    WHOLE
}
