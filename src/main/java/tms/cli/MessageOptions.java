package tms.cli;

import tms.cli.input.Draft;
import tms.cli.input.Format;
import tms.cli.option.Option;
import tms.cli.option.Options;
import tms.cli.option.Values;
import tms.protocol.Service;

/** The options that shape a text. */
final class MessageOptions {
    final Option<Integer> seq;
    final LimitOptions limits;
    private final Option<String> subject;
    private final Option<String> address;
    private final Option<Format> format;
    private final Option<Service> service;
    private final Option<Boolean> noAck;

    MessageOptions(Options options, int highestSeq, String seqDefault) {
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

    Draft draft(String text) {
        return new Draft(text, subject.get(), address.get(), format.get(), service.get(), !noAck.get(), null, false);
    }
}
