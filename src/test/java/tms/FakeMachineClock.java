package tms;

import java.time.Duration;
import java.time.Instant;
import tms.system.MachineClock;

/** A machine's calendar and uptime on a fake clock. The calendar can be stepped, and the machine restarted. */
public final class FakeMachineClock implements MachineClock {
    private final FakeClock realTime;
    private Duration calendarError = Duration.ZERO;
    private Instant booted = FakeClock.START.minusSeconds(100);
    private int boots;

    /** Whether it tells its uptime, as only Linux does. */
    public boolean linux = true;

    public FakeMachineClock(FakeClock realTime) {
        this.realTime = realTime;
    }

    public void step(Duration by) {
        calendarError = calendarError.plus(by);
    }

    public void reboot() {
        boots++;
        booted = realTime.instant();
    }

    @Override
    public Reading read() {
        Instant calendar = realTime.instant().plus(calendarError);
        if (!linux) {
            return new Reading(calendar, "", Duration.ZERO);
        }
        return new Reading(calendar, "boot " + boots, Duration.between(booted, realTime.instant()));
    }
}
