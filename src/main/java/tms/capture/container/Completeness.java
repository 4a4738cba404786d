package tms.capture.container;

/** How far some bytes go towards a frame. */
enum Completeness {
    NONE,
    START,
    WHOLE
}
