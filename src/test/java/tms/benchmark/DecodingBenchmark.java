package tms.benchmark;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.IntFunction;
import tms.air.Block;
import tms.air.Burst;
import tms.air.Call;
import tms.air.Dmrd;
import tms.air.Packetizer;
import tms.decode.capture.Pcap;
import tms.protocol.Service;
import tms.protocol.Text;
import tms.protocol.UdpPacket;

/** Times {@code decode} on each form of input, and on ten times as much. */
record DecodingBenchmark(Rig rig) {
    private static final int PCAP_HEADER = 24;

    void run() throws Exception {
        Rig.heading("`decode --json`", "Time", "Compared with", "Memory", "At ten times as much");
        compare("1,000,000 hex lines", 1_000_000, n -> line(text(n)), "xxd -r -p input");
        compare("258,000 DMRD lines", 258_000 / 14 + 1, DecodingBenchmark::hotspotLines, "xxd -r -p input");
        compare("500,000 DSD-FME lines", 500_000 / 42 + 1, DecodingBenchmark::dsdFmeLines, "xxd -r -p input");
        compare(
                "A pcap of 200,000 texts",
                200_000,
                DecodingBenchmark::pcapRecord,
                "tshark -n -T fields -e ip.src -e udp.payload -r input");
    }

    private void compare(String work, int count, IntFunction<byte[]> item, String baseline) throws Exception {
        rig.generate("input", count, item);
        rig.time(1, "sync"); // or writing the input to the disk would take a core during the runs
        double[] seconds = rig.time(5, "TMS decode --json input", baseline);
        String name = "`" + baseline.split(" ", 2)[0] + "`";
        String comparison = seconds[1] > 2 * seconds[0]
                ? Rig.ratio(seconds[1], seconds[0]) + " x as fast as " + name
                : Rig.ratio(seconds[0], seconds[1]) + " x " + name;
        Rig.row(work, Rig.millis(seconds[0]), comparison, memory(1), memory(10));
    }

    /** The peak memory for the input, repeated through a pipe. */
    private String memory(int times) throws Exception {
        byte[] input = Files.readAllBytes(rig.folder.resolve("input"));
        int header = Pcap.startsAt(input, 0, input.length) ? PCAP_HEADER : 0;
        Process decode = rig.start("TMS decode --json");
        String peak;
        try (OutputStream pipe = decode.getOutputStream()) {
            pipe.write(input, 0, header);
            for (int i = 0; i < times; i++) {
                pipe.write(input, header, input.length - header);
            }
            pipe.flush();
            peak = Rig.peakMemory(decode);
        }
        decode.waitFor();
        return peak;
    }

    private static byte[] text(int n) {
        return new Text(n % 32, true, "", "", "Pump " + (1_000_000 + n) + " has stopped at the gate now").encode();
    }

    private static byte[] packet(int n) {
        return new UdpPacket(0x0C000001 + n % 5000, 4007, 0x0C00004D, 4007, text(n)).encode(n, Service.NORMAL);
    }

    private static byte[] line(byte[] bytes) {
        return (HexFormat.of().formatHex(bytes) + "\n").getBytes(US_ASCII);
    }

    /** The lines of one transmission: 2 preambles, a header and 11 blocks. */
    private static byte[] hotspotLines(int n) {
        var call = new Call(1 + n % 5000, 77, false);
        var out = new ByteArrayOutputStream();
        Packetizer.blocks(call, packet(n), 2)
                .forEach(block -> out.writeBytes(
                        line(Dmrd.of(0, call, 1, 2, n, new Burst(1, block)).encode())));
        return out.toByteArray();
    }

    /** The same as DSD-FME logs it, with an idle burst on the other slot after each block. */
    private static byte[] dsdFmeLines(int n) {
        var out = new StringBuilder();
        for (Block block : Packetizer.blocks(new Call(1 + n % 5000, 77, false), packet(n), 2)) {
            out.append("14:05:31 Sync: +DMR  [slot1]  slot2  | Color Code=03 | ")
                    .append(
                            block.kind() == Block.Kind.DATA
                                    ? "R12U"
                                    : block.kind() == Block.Kind.CSBK ? "CSBK" : "DATA")
                    .append("\n DMR PDU Payload ")
                    .append(HexFormat.of()
                            .withPrefix("[")
                            .withSuffix("]")
                            .withUpperCase()
                            .formatHex(block.bytes()))
                    .append("\n14:05:31 Sync: +DMR   slot1  [slot2] | Color Code=03 | IDLE\n");
        }
        return out.toString().getBytes(US_ASCII);
    }

    private static byte[] pcapRecord(int n) {
        byte[] file = Pcap.of(List.of(packet(n)));
        return Arrays.copyOfRange(file, n == 0 ? 0 : PCAP_HEADER, file.length);
    }
}
