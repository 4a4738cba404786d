package tms.option;

import tms.message.Draft;
import tms.message.Format;
import tms.protocol.Service;

/** The options that shape a text. */
public final class MessageOptions {

    public final LimitOptions limits;
    private final Option<String> subject;
    private final Option<String> address;
    private final Option<Format> format;
    public final Option<Service> service;
    private final Option<Boolean> noAck;

    public MessageOptions(Options options) {
        options.section("Message");
        subject = options.value("--subject", "TEXT", Values.text(), "", "A subject.");
        address = options.value("--address", "TEXT", Values.text(), "", "The address field, for a text server.");
        format = options.value(
                "--format",
                "FORMAT",
                Values.format(),
                Format.MOTOROLA,
                "motorola, dmr-standard or dmr-standard-be (each radio's own).");
        service = options.value(
                "--service",
                "SERVICE",
                Values.oneOf(Service.values()),
                Service.NORMAL,
                "normal (default), priority, immediate, unbuffered or unbuffered-immediate.");
        noAck = options.flag("--no-ack", "Ask for no acknowledgement.");
        limits = new LimitOptions(options);
    }

    /** The option by which a user chooses a text's number. */
    public static Option<Integer> seq(Options options, int highest, String defaultWords) {
        String description = "The sequence number, 0-" + highest + " (" + defaultWords + ").";
        return options.section("Message").value("--seq", "N", Values.number(0, highest), null, description);
    }

    public Draft draft(String text) {
        return new Draft(
                text,
                subject.get(),
                address.get(),
                format.get(),
                format.typed(),
                service.get(),
                !noAck.get(),
                null,
                false);
    }
}
