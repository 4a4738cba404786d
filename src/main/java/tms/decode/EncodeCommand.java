package tms.decode;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.List;
import tms.decode.capture.Pcap;
import tms.decode.dissector.Layer;
import tms.message.Contacts;
import tms.message.Draft;
import tms.message.Format;
import tms.message.TargetWords;
import tms.message.Targets;
import tms.option.Command;
import tms.option.Context;
import tms.option.FleetOptions;
import tms.option.LimitOptions;
import tms.option.MessageOptions;
import tms.option.Option;
import tms.option.Options;
import tms.option.OutputOptions;
import tms.option.Values;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.protocol.Target;
import tms.strings.BadInputException;
import tms.strings.Choices;
import tms.terminal.Exit;
import tms.terminal.Printer;

/** {@code tms encode}. */
public final class EncodeCommand implements Command {

    private final Options options;
    private final List<String> words;
    private final MessageOptions message;
    private final Option<Integer> seq;
    private final Option<Boolean> capacityPlus;
    private final Option<Layer> layer;
    private final Option<Integer> from;
    private final Option<Integer> preambles;
    private final Option<Integer> colorCode;
    private final Option<Integer> slot;
    private final FleetOptions fleet;
    private final OutputOptions output;

    public EncodeCommand(Options options) {
        this.options = options;
        options.synopsis("[OPTIONS] TARGET [TEXT...]")
                .describe("It prints one frame a line, in hex. On the air the text is unconfirmed data at rate 1/2.")
                .usual("--layer", "--format", "--seq", "--json")
                .examples(
                        "tms encode 1234 Hi",
                        "tms encode --layer bursts --from 257 tg:1 HELLO",
                        "tms encode --layer pcap 1234 Hi > hi.pcap");
        words = options.words("TARGET", List.of());
        message = new MessageOptions(options);
        seq = MessageOptions.seq(options, 127, "0");
        capacityPlus = LimitOptions.capacityPlus(options);
        options.section("Frames");
        layer = options.value(
                "--layer",
                "LAYER",
                Values.oneOf(FrameEncoder.LAYERS),
                Layer.PDU,
                "pdu (default), tms, dmr-standard, udp, ip, blocks, bursts or dmrd; or pcap, which writes a capture file.");
        from = options.value("--from", "ID", Values.number(1, Target.MAX_ID), 1, "The sending radio (1).");
        preambles = options.value("--preambles", "N", Values.number(0, 25), 2, "The preambles before the header (2).");
        colorCode = options.value("--color-code", "N", Values.number(0, 15), 1, "The colour code (1).");
        slot = options.value("--slot", "N", Values.number(1, 2), 2, "The time slot in DMRD (2).");
        fleet = new FleetOptions(options);
        output = new OutputOptions(options, true);
    }

    @Override
    public int run(Context context) throws IOException {
        Printer printer = output.printer(context);
        List<Target> targets = List.of();
        if (!words.isEmpty()) {
            Contacts contacts = fleet.contacts(context);
            if (!options.isAfterDoubleDash(1)) {
                TargetWords.check(options::typedCommand, words.get(0), words.subList(1, words.size()), contacts);
            }
            targets = Targets.parse(words.get(0), contacts);
        }
        if (targets.size() != 1) {
            throw new BadInputException("name one target, as in: tms encode 1234 Hi");
        } else if (layer.get() == Layer.PCAP
                && printer.form() == Printer.Form.PLAIN
                && context.terminal().showsResults()) {
            throw new BadInputException("a capture file is binary; send it to a file, as in: > text.pcap");
        }
        Network network = fleet.network();
        Target to = network.target(Targets.address(network, targets.get(0)));
        Draft draft = inFormatOfLayer(message.draft(context.text(words.subList(1, words.size()), fleet.charset.get())));
        List<Pdu> parts = message.limits.composer(capacityPlus.get(), context).compose(to, draft);
        var air = new FrameEncoder.AirSettings(preambles.get(), colorCode.get(), slot.get());
        int firstSeq = requireNonNullElse(seq.given(), 0);
        List<byte[]> frames =
                new FrameEncoder(network, from.get(), air).encode(layer.get(), to, parts, firstSeq, draft);
        if (layer.get() == Layer.PCAP && printer.form() == Printer.Form.PLAIN) {
            context.terminal().write(Pcap.of(frames));
            return Exit.OK;
        }
        for (byte[] frame : layer.get() == Layer.PCAP ? List.of(Pcap.of(frames)) : frames) {
            printer.buffer(new FrameResult(Choices.name(layer.get()), frame));
        }
        return Exit.OK;
    }

    private Draft inFormatOfLayer(Draft draft) {
        boolean isMotorola = draft.format() == Format.MOTOROLA;
        if (layer.get() != (isMotorola ? Layer.DMR_STANDARD : Layer.TMS)) {
            return draft;
        }
        if (draft.formatChosen()) {
            throw new BadInputException(
                    "--layer " + Choices.name(layer.get()) + " names another format than --format; use --layer pdu");
        }
        return draft.withChosenFormat(isMotorola ? Format.DMR_STANDARD : Format.MOTOROLA);
    }
}
