package tms.air;

/** Who calls whom on the air. */
public record Call(int source, int destination, boolean group) {
    public Call {
        if (source >>> 24 != 0 || destination >>> 24 != 0) {
            throw new IllegalArgumentException("an ID has 24 bits");
        }
    }

    /** The three values as one, for use as a key. */
    public long key() {
        return (long) source << 25 | (long) destination << 1 | (group ? 1 : 0);
    }

    /** The private call in the other direction. */
    Call reversed() {
        return new Call(/* source= */ destination, /* destination= */ source, false);
    }
}
