package tms.decode.container;

/** How far some bytes go towards a frame. */
enum FrameMatch {
    NONE,
    START,
    WHOLE
}
