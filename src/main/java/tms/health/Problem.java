package tms.health;

import tms.system.Trouble;

/** Something that keeps alarms from their people, or soon will, with what to do about it. */
public record Problem(Trouble kind, String message, String fix) {}
