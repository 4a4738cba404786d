package tms.cli.command;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import tms.air.Block;
import tms.air.Burst;
import tms.air.Call;
import tms.air.Dmrd;
import tms.air.Packetizer;
import tms.capture.container.Pcap;
import tms.cli.option.Context;
import tms.cli.option.FleetOptions;
import tms.cli.option.LimitOptions;
import tms.cli.option.MessageOptions;
import tms.cli.option.Option;
import tms.cli.option.Options;
import tms.cli.option.OutputOptions;
import tms.cli.option.Values;
import tms.cli.output.Exit;
import tms.cli.output.FrameResult;
import tms.cli.output.Printer;
import tms.message.Draft;
import tms.message.Targets;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.protocol.Port;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.protocol.UdpPacket;
import tms.strings.BadInputException;
import tms.strings.Choices;

/** {@code tms encode}. */
public final class EncodeCommand implements Command {
    private enum Depth {
        PDU,
        IP,
        BLOCKS,
        BURSTS,
        DMRD,
        PCAP
    }

    private final List<String> words;
    private final MessageOptions message;
    private final Option<Boolean> capacityPlus;
    private final Option<Depth> layer;
    private final Option<Integer> from;
    private final Option<Integer> preambles;
    private final Option<Integer> colorCode;
    private final Option<Integer> slot;
    private final FleetOptions fleet;
    private final OutputOptions output;

    public EncodeCommand(Options options) {
        options.synopsis("[OPTIONS] TARGET [TEXT...]")
                .describe("It prints one frame a line, in hex. On the air the text is unconfirmed data at rate 1/2.")
                .examples(
                        "tms encode 1234 Hi",
                        "tms encode --layer bursts --from 257 tg:1 HELLO",
                        "tms encode --layer pcap 1234 Hi > hi.pcap");
        words = options.words("TARGET", List.of());
        message = new MessageOptions(options, 127, "0");
        capacityPlus = LimitOptions.capacityPlus(options);
        options.section("Frames");
        layer = options.value(
                "--layer",
                "LAYER",
                Values.oneOf(Depth.values()),
                Depth.PDU,
                "pdu (default), ip, blocks, bursts or dmrd; or pcap, which writes a capture file.");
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
            targets = Targets.parse(words.get(0), fleet.contacts(context));
        }
        if (targets.size() != 1) {
            throw new BadInputException("name one target, as in: tms encode 1234 Hi");
        } else if (layer.get() == Depth.PCAP
                && printer.form() == Printer.Form.PLAIN
                && context.terminal().showsResults()) {
            throw new BadInputException("a capture file is binary; send it to a file, as in: > text.pcap");
        }
        Network network = fleet.network();
        int address = Targets.address(network, targets.get(0));
        Draft draft = message.draft(context.text(words.subList(1, words.size())));
        int seq = requireNonNullElse(message.seq.given(), 0);
        List<byte[]> frames = new ArrayList<>();
        for (Pdu part : message.limits.composer(capacityPlus.get(), context).compose(network.target(address), draft)) {
            byte[] payload = (part instanceof Text text ? text.withSeq(seq) : part).encode();
            int port = Port.of(part).number();
            byte[] packet = new UdpPacket(network.address(Target.radio(from.get())), port, address, port, payload)
                    .encode(seq, draft.service());
            switch (layer.get()) {
                case PDU -> frames.add(payload);
                case IP, PCAP -> frames.add(packet);
                default -> air(network.target(address), packet, seq, frames);
            }
            seq = (seq + 1) % (seq < 32 ? 32 : 128);
        }
        if (layer.get() == Depth.PCAP && printer.form() == Printer.Form.PLAIN) {
            context.terminal().write(Pcap.of(frames));
            return Exit.OK;
        }
        for (byte[] frame : layer.get() == Depth.PCAP ? List.of(Pcap.of(frames)) : frames) {
            printer.buffer(new FrameResult(Choices.name(layer.get()), frame));
        }
        return Exit.OK;
    }

    private void air(Target to, byte[] packet, int seq, List<byte[]> frames) {
        if (!to.hasId()) {
            throw new BadInputException(
                    "'" + to + "' is no radio or talkgroup, so it has no ID on the air; use --layer ip");
        }
        var call = new Call(from.get(), to.id(), to.isGroup());
        for (Block block : Packetizer.blocks(call, packet, preambles.get())) {
            var burst = new Burst(colorCode.get(), block);
            frames.add(
                    switch (layer.get()) {
                        case BLOCKS -> block.bytes();
                        case BURSTS -> burst.encode();
                        default ->
                            Dmrd.of(frames.size(), call, from.get(), slot.get(), seq + 1, burst)
                                    .encode();
                    });
        }
    }
}
