package tms.air.code;

/** Bytes out of an error-correcting code, and how many bits it had to change. */
public record Corrected(byte[] bytes, int errors) {}
