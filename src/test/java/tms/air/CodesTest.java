package tms.air;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import tms.air.code.Bits;
import tms.protocol.Fields;
import tms.protocol.MalformedException;

class CodesTest {
    private static Burst burst(Random random, int size) {
        byte[] bytes = new byte[size];
        random.nextBytes(bytes);
        return new Burst(random.nextInt(16), new Block(Block.Kind.DATA, bytes, 0));
    }

    private static void flip(byte[] bytes, int bit) {
        bytes[bit / 8] ^= (byte) (0x80 >> bit % 8);
    }

    private static void assertCorrected(Burst sent, byte[] received, int errors) throws MalformedException {
        Burst read = Burst.decode(received, Fields.NONE);
        assertThat(read.block().bytes()).isEqualTo(sent.block().bytes());
        assertThat(List.of(read.colorCode(), read.block().corrected())).containsExactly(sent.colorCode(), errors);
    }

    @Property(seed = "4")
    void everyRateRoundTripsThroughDmrd(
            @ForAll long seed, @ForAll @IntRange(min = 2, max = 4) int sixths, @ForAll boolean group)
            throws MalformedException {
        Burst burst = burst(new Random(seed), 6 * sixths);
        Dmrd packet = Dmrd.of(5, new Call(1234, 0xFFFFFF, group), 99, group ? 1 : 2, 7, burst);
        Dmrd read = Dmrd.decode(packet.encode(), Fields.NONE);
        assertThat(read).usingRecursiveComparison().isEqualTo(packet);
        assertCorrected(burst, read.burst(), 0);
    }

    @Property(seed = "5", tries = 5000)
    void bptcCorrectsFourErrorsAndGolayThree(
            @ForAll long seed, @ForAll @IntRange(max = 4) int payload, @ForAll @IntRange(max = 3) int slotType)
            throws MalformedException {
        var random = new Random(seed);
        Burst burst = burst(random, 12);
        byte[] bytes = burst.encode();
        random.ints(1, 196).distinct().limit(payload).forEach(bit -> flip(bytes, Bits.payload(bit)));
        random.ints(0, 20).distinct().limit(slotType).forEach(bit -> flip(bytes, bit < 10 ? 98 + bit : 146 + bit));
        assertCorrected(burst, bytes, payload + slotType);
    }

    @Property(seed = "6", tries = 2000)
    void bptcCorrectsARectangleOfErrors(@ForAll long seed) throws MalformedException {
        var random = new Random(seed);
        Burst burst = burst(random, 12);
        byte[] bytes = burst.encode();
        int[] columns = random.ints(0, 15).distinct().limit(2).toArray();
        random.ints(0, 13).distinct().limit(2).forEach(row -> {
            for (int column : columns) {
                flip(bytes, Bits.payload((1 + row * 15 + column) * 181 % 196));
            }
        });
        assertCorrected(burst, bytes, 4);
    }

    @Property(seed = "7", tries = 20)
    void viterbiCorrectsAnyOneError(@ForAll long seed) throws MalformedException {
        Burst burst = burst(new Random(seed), 18);
        for (int bit = 0; bit < 196; bit++) {
            byte[] bytes = burst.encode();
            flip(bytes, Bits.payload(bit));
            assertCorrected(burst, bytes, 1);
        }
    }

    @Test
    void voiceGivesNothing() throws MalformedException {
        assertThat(Burst.decode(new byte[33], Fields.NONE)).isNull();
    }
}
