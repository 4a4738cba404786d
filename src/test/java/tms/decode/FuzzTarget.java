package tms.decode;

import java.io.ByteArrayInputStream;
import java.util.Arrays;
import java.util.stream.Collectors;
import tms.Bytes;
import tms.air.Air;
import tms.air.Block;
import tms.air.Reassembler;

/** The entry point for Jazzer: the dump, pcap and air readers. docs/testing.md says how to run it. */
public final class FuzzTarget {
    private FuzzTarget() {}

    public static void fuzzerTestOneInput(byte[] input) {
        Decoding.decode(new ByteArrayInputStream(input), null, (name, bytes, meaning) -> {}, event -> {});
        // A fuzzer rarely finds a right CRC, so the input is also read as blocks, with its headers sealed.
        var reassembler = new Reassembler<String>(transmission -> {}, (name, bytes, meaning) -> {});
        for (int at = 0; at + 25 <= input.length; ) {
            int choice = input[at++] & 255;
            byte[] bytes = Arrays.copyOfRange(input, at, at + new int[] {10, 10, 12, 16, 18, 22, 24, 12}[choice & 7]);
            at += bytes.length;
            Block block = Block.of((choice & 7) == 0 ? Air.sealed(Bytes.hex(bytes)) : bytes);
            reassembler.accept(choice / 64 - 1, block, "");
        }
        reassembler.finish();
        if (input.length > 2 && input.length < 1000) {
            byte[] data = Arrays.copyOfRange(input, 2, input.length);
            String lines = Air.transmission(data, input[0] & 15, 12, input[0] < 0, input[1]).stream()
                    .map(Bytes::hex)
                    .collect(Collectors.joining("\n"));
            Decoding.said(lines);
        }
    }
}
