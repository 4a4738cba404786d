package tms.link.homebrew;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import tms.air.Air;
import tms.air.Block;
import tms.air.Call;
import tms.link.LinkRequirements;

/** The entry point for Jazzer: all that reads a hotspot's or a master's packets. docs/testing.md says how to run it. */
public final class PacketFuzzTarget {
    private PacketFuzzTarget() {}

    public static void fuzzerTestOneInput(byte[] input) {
        if (feed(input).stream().anyMatch(block -> block.kind() == Block.Kind.CSBK)) {
            throw new AssertionError("input has drawn a control block");
        }
    }

    /**
     * Returns what tms sends in answer. A fuzzer rarely finds a right CRC, so some pieces of the input are given one.
     */
    static List<Block> feed(byte[] input) {
        var hotspot = new FakeHotspot(LinkRequirements.Role.LISTENER);
        var password = new Password("secret");
        List<Login> logins = List.of(
                new HotspotLogin(1, password, (packet, to) -> true, new Random(1), warning -> {}),
                new MasterLogin(
                        new HomebrewConfig.Master("localhost", 1, 1, "N0CALL"),
                        password,
                        (packet, to) -> true,
                        () -> FakeHotspot.ADDRESS));
        var call = new Call(FakeHotspot.RADIO, FakeHotspot.OWN, false);
        for (int at = 0; at + 5 <= input.length; ) {
            int choice = input[at++] & 255;
            byte[] bytes = Arrays.copyOfRange(
                    input,
                    at,
                    at + (choice < 64 ? choice : choice < 128 ? 4 : choice < 192 ? 12 + choice % 3 * 6 : choice - 190));
            at += bytes.length;
            LoginPacket signal = LoginPacket.decode(bytes);
            for (Login login : logins) {
                login.tick(hotspot.clock.instant());
                if (signal != null) {
                    login.receive(signal, FakeHotspot.ADDRESS, hotspot.clock.instant());
                }
            }
            if (choice < 64) {
                hotspot.session.receive(bytes, FakeHotspot.ADDRESS);
            } else if (choice < 192) {
                hotspot.transmit(
                        call, List.of(choice < 128 ? Air.header(bytes[0], bytes[1], bytes[2], bytes[3]) : bytes));
            } else {
                hotspot.transmit(call, Air.transmission(bytes, 3 + choice % 2, 18, true, 8));
            }
        }
        hotspot.runFor(2000);
        return hotspot.sent.stream().map(FakeHotspot.Sent::block).toList();
    }
}
