package tms.air;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import tms.protocol.Fields;

class ReassemblerTest {
    private static final byte[] DATA = "Any forty bytes will do for these tests.".getBytes(US_ASCII);

    private final List<Transmission<String>> out = new ArrayList<>();
    private final Reassembler<String> reassembler = new Reassembler<>(out::add, Fields.NONE);

    private void feed(List<byte[]> blocks) {
        blocks.forEach(block -> reassembler.accept(0, Block.of(block), ""));
    }

    private List<String> results() {
        reassembler.finish();
        return out.stream()
                .map(Transmission::content)
                .map(content -> {
                    if (content instanceof Content.Ip ip) {
                        return new String(ip.packet(), US_ASCII);
                    }
                    return content instanceof Content.Damaged damaged
                            ? damaged.cause()
                            : content instanceof Content.Opaque opaque ? opaque.name() : content.toString();
                })
                .toList();
    }

    private static String text() {
        return new String(DATA, US_ASCII);
    }

    @Property(seed = "8")
    void everyRateRoundTrips(
            @ForAll @Size(max = 500) byte[] data,
            @ForAll @IntRange(min = 2, max = 4) int sixths,
            @ForAll boolean confirmed) {
        List<Content> contents = new ArrayList<>();
        var fresh = new Reassembler<String>(transmission -> contents.add(transmission.content()), Fields.NONE);
        List<byte[]> blocks = Air.transmission(data, 4, 6 * sixths, confirmed, 8);
        fresh.accept(0, Block.of(blocks.remove(0)), "");
        blocks.forEach(block -> fresh.accept(0, new Block(Block.Kind.DATA, block, 0), ""));
        assertThat(contents).singleElement().usingRecursiveComparison().isEqualTo(new Content.Ip(data));
    }

    private List<byte[]> sendWithBlockOneDamaged() {
        List<byte[]> blocks = Air.transmission(DATA, 4, 18, true, 0x28);
        byte[] damaged = blocks.get(2).clone();
        damaged[5] ^= 1;
        feed(List.of(blocks.get(0), blocks.get(1), damaged, blocks.get(3)));
        return blocks;
    }

    @Test
    void aSelectiveRetryCompletesTheMessageOnce() {
        List<byte[]> blocks = sendWithBlockOneDamaged();
        List<byte[]> retry = List.of(Air.header(0x43, 0x44, 1, 0x28), blocks.get(2));
        feed(retry);
        feed(retry);
        assertThat(results()).containsExactly(text());
    }

    @Test
    void aWholeRetryReplacesTheFailure() {
        feed(sendWithBlockOneDamaged());
        assertThat(results()).containsExactly(text());
    }

    @Test
    void withoutARetryTheCrc9IsBlamed() {
        sendWithBlockOneDamaged();
        assertThat(results()).singleElement().asString().contains("CRC-9", "2 of 3");
    }

    @Test
    void fragmentsAreJoinedAndAMissingOneIsAnError() {
        List<List<byte[]>> parts = IntStream.range(0, 10)
                .mapToObj(i -> Air.transmission(
                        Arrays.copyOfRange(DATA, 4 * i, 4 * i + 4),
                        4,
                        12,
                        true,
                        (i == 0 ? 0 : (i - 1) % 7 + 1) | (i == 9 ? 8 : 0)))
                .toList();
        parts.forEach(this::feed);
        feed(parts.get(0));
        feed(parts.get(2));
        assertThat(results()).containsExactly(text(), "offset 0: fragment 2 came without the one before it");
    }

    @Test
    void channelsAreKeptApart() {
        for (byte[] block : Air.transmission(DATA, 4, 12, false, 0x55)) {
            reassembler.accept(1, Block.of(block), "");
            reassembler.accept(2, Block.of(block), "");
        }
        assertThat(results()).containsExactly(text(), text());
    }

    @Test
    void eachFailureNamesItsCheckOnce() {
        List<byte[]> blocks = Air.transmission(DATA, 4, 12, false, 0);
        feed(blocks.subList(1, 5));
        feed(blocks.subList(0, 3));
        blocks.get(2)[0] ^= 1;
        feed(blocks);
        assertThat(results())
                .satisfiesExactly(
                        cause -> assertThat(cause).contains("without a header"),
                        cause -> assertThat(cause).contains("unfinished", "2 of 4"),
                        cause -> assertThat(cause).contains("CRC-32"));
    }

    @Test
    void udtAndEncryptedDataAreNamed() {
        feed(List.of(Air.header(0, 0, 0, 0), new byte[12]));
        feed(List.of(Air.header(2, 0x90, 0x82, 0), Air.sealed("4f100100000000000000"), new byte[12]));
        assertThat(results()).containsExactly("UDT", "encrypted data");
    }

    @Test
    void unfinishedTransmissionsAreBounded() {
        for (int channel = 0; channel < 1000; channel++) {
            reassembler.accept(channel, Block.of(Air.header(2, 0x40, 0x85, 0)), "");
        }
        assertThat(out).hasSize(1000 - 256);
    }
}
