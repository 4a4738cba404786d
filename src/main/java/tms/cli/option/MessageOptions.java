package tms.cli.option;

import tms.message.Draft;
import tms.message.Format;
import tms.protocol.Service;

/** The options that shape a text. */
public final class MessageOptions {
    public final Option<Integer> seq;
    public final LimitOptions limits;
    private final Option<String> subject;
    private final Option<String> address;
    private final Option<Format> format;
    public final Option<Service> service;
    private final Option<Boolean> noAck;

    public MessageOptions(Options options, int highestSeq, String seqDefault) {
        options.section("Message");
        subject = options.value("--subject", "TEXT", Values.text(), "", "A subject.");
        address = options.value("--address", "TEXT", Values.text(), "", "The address field, for a text server.");
        format = options.value(
                "--format",
                "FORMAT",
                Values.oneOf(Format.values()),
                Format.MOTOROLA,
                "motorola (default) or dmr-standard.");
        service = options.value(
                "--service",
                "SERVICE",
                Values.oneOf(Service.values()),
                Service.NORMAL,
                "normal (default), priority, immediate, unbuffered or unbuffered-immediate.");
        noAck = options.flag("--no-ack", "Ask for no acknowledgement.");
        seq = options.value(
                "--seq",
                "N",
                Values.number(0, highestSeq),
                null,
                "The sequence number, 0-" + highestSeq + " (" + seqDefault + ").");
        limits = new LimitOptions(options);
    }

    public Draft draft(String text) {
        return new Draft(text, subject.get(), address.get(), format.get(), service.get(), !noAck.get(), null, false);
    }
}
