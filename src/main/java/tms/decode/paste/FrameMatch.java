package tms.decode.paste;

/** How far some bytes go towards a frame. */
enum FrameMatch {
    NONE,
    START,
    WHOLE
}
