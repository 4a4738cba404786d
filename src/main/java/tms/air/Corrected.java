package tms.air;

/** Bytes out of an error-correcting code, and how many bits it had to change. */
record Corrected(byte[] bytes, int errors) {}
