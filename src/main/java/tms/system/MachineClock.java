package tms.system;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.FileInputStream;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;

/**
 * The calendar together with the time since the machine started. The calendar may be stepped, as on a Raspberry Pi when
 * it finds a time server. The uptime is never stepped, includes sleep, and is the same for every process.
 */
@FunctionalInterface
public interface MachineClock {
    Reading read();

    /**
     * Both times at one moment.
     *
     * @param bootId tells this start of the machine from every other; empty where the system tells no uptime
     */
    record Reading(Instant calendar, String bootId, Duration uptime) {
        public boolean hasUptime() {
            return !bootId.isEmpty();
        }

        /** The real time that has passed since an earlier reading. After a restart only the calendar can tell. */
        public Duration since(Reading earlier) {
            if (hasUptime() && bootId.equals(earlier.bootId)) {
                return uptime.minus(earlier.uptime);
            }
            return Duration.between(earlier.calendar, calendar);
        }
    }

    /** Only Linux tells its boot ID and its uptime. */
    static MachineClock system() {
        String bootId = readLine("/proc/sys/kernel/random/boot_id");
        return () -> {
            String uptime = bootId.isEmpty() ? "" : readLine("/proc/uptime");
            int space = uptime.indexOf(' ');
            if (space < 0) {
                return new Reading(Instant.now(), "", Duration.ZERO);
            }
            long hundredths = Long.parseLong(uptime.substring(0, space).replace(".", ""));
            return new Reading(Instant.now(), bootId, Duration.ofMillis(10 * hundredths));
        };
    }

    private static String readLine(String file) {
        try (var in = new FileInputStream(file)) {
            return new String(in.readNBytes(64), US_ASCII).strip();
        } catch (IOException e) {
            return "";
        }
    }
}
