package tms.air;

import org.jspecify.annotations.Nullable;

/**
 * One message off the air.
 *
 * @param call who sent it to whom, unless the header was lost
 * @param content what it holds
 * @param corrected the bit errors corrected in its header and blocks
 * @param warning a doubt that does not make it an error
 * @param origin what the caller passed with its header
 * @param <T> the caller's way of saying where a block came from
 */
public record Transmission<T>(
        @Nullable Call call,
        Content content,
        int corrected,
        @Nullable String warning,
        T origin) {}
