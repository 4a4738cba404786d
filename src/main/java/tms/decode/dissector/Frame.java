package tms.decode.dissector;

import org.jspecify.annotations.Nullable;
import tms.air.Call;
import tms.decode.event.Event;

/**
 * The bytes that one dissector is to read, with all that the layers around them have told.
 *
 * @param form stands for the way in which the input shows it; see {@link DuplicateEventFilter}
 * @param corrected the bit errors that were corrected to read it
 * @param warning a doubt that does not make it a failure
 */
public record Frame(
        byte[] bytes,
        Surroundings surroundings,
        Event.Origin origin,
        Event.Parties parties,
        Trust trust,
        long form,
        int corrected,
        @Nullable String warning) {
    /** The longest line or dump. */
    public static final int LIMIT = 1 << 20;

    /** The form of a frame that cannot be another one shown again. */
    static final long UNIQUE = Long.MIN_VALUE;

    /** Spreads the values that name a channel over 64 bits. */
    private static final long MIX = 0x9E3779B97F4A7C15L;

    /** An outermost frame. */
    Frame(byte[] bytes, Surroundings surroundings, Event.Origin origin, Event.Parties parties, Trust trust, long form) {
        this(bytes, surroundings, origin, parties, trust, form, 0, null);
    }

    /** The frame inside this one. */
    Frame inner(byte[] payload) {
        return inner(payload, parties);
    }

    Frame inner(byte[] payload, Event.Parties between) {
        return new Frame(payload, surroundings, origin, between, trust, form, corrected, warning);
    }

    /** Trust never falls on the way in. */
    Frame trusted(Trust atLeast) {
        if (trust.compareTo(atLeast) >= 0) {
            return this;
        }
        return new Frame(bytes, surroundings, origin, parties, atLeast, form, corrected, warning);
    }

    Frame labelledIf(boolean hasEvidence) {
        return hasEvidence ? trusted(Trust.LABELLED) : this;
    }

    Frame warn(@Nullable String doubt) {
        if (doubt == null) {
            return this;
        }
        return new Frame(
                bytes,
                surroundings,
                origin,
                parties,
                trust,
                form,
                corrected,
                warning == null ? doubt : warning + "; " + doubt);
    }

    boolean isOnAir() {
        return surroundings == Surroundings.ON_AIR;
    }

    /** For a wrapper: the channel on which the blocks of one transmission come, and no others meanwhile. */
    long channel(int repeater, Call call, int slot) {
        return (((form * MIX + repeater) * MIX + call.key()) * MIX + slot) * MIX;
    }
}
