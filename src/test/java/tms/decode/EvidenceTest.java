package tms.decode;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tms.Bytes;
import tms.air.Burst;
import tms.air.Call;
import tms.air.Packetizer;

/** What {@code decode} must not see in files that hold no radio data, and what it must still report. */
class EvidenceTest {
    private static final String GOOD = "000ce00088040d000a0048006900";
    private static final String DAMAGED = "000ce00088040d000a00480069";
    private static final String PROSE = "Notes from the bench\n";

    private static String dump(byte[] bytes, int width) {
        return HexFormat.of().formatHex(bytes).replaceAll("(.{" + 2 * width + "})", "$1\n");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "uint16_t table[] = {\n  0x0041, 0x0061,\n  0x000D, 0x000A, 0x4100,\n  0xB08E, 0xE093,\n};\n",
                "MAP = {\n  0x0041: 0x0041,  # A\n  0x0042: 0x0042,\n}\n",
                "uint8_t steps[] = {0, 0, 0, 1, 1, 1, 2, 1, 3, 4, 4};\n",
                "Gains\n00=0dB\n- 100417\n-12\n41.2750391806\n10 11 12 13 14 15\n",
                "/*\n * Sold in 2019-2024.\n *\n */\n",
                "2026.02.17  9:42:07\n",
                "Widths\n0 2 77 75 68 32 0 32 83 82 66 32\n",
                "Key\n00480065006c006c006f\n",
                "Opcodes\n000f1f0041574989ff4156415541545553\n"
            })
    void sourceCodeAndNotesHoldNothing(String file) {
        assertThat(Decoding.said(file)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {16, 30, 50})
    void aLineOfADumpIsNoTextEvenIfItReadsAsOne(int width) {
        var file = new ByteArrayOutputStream();
        byte[] filler = new byte[3 * width];
        Arrays.fill(filler, (byte) 0xFE);
        file.writeBytes(filler);
        file.writeBytes(Bytes.of("00"));
        file.writeBytes(("\r\n" + "a cell of a spreadsheet ".repeat(9)).getBytes(UTF_16LE));
        assertThat(Decoding.said(dump(file.toByteArray(), width))).isEmpty();
    }

    @Property(seed = "24", tries = 200)
    void aDumpOfAnyBytesHoldsNothing(@ForAll long seed) {
        var random = new Random(seed);
        byte[] file = new byte[3000];
        for (int i = 0; i < file.length; i++) {
            file[i] = (byte) (random.nextInt(3) == 0 ? 0 : random.nextInt(128));
        }
        assertThat(Decoding.said(dump(file, 30))).isEmpty();
    }

    @Test
    void aDamagedPduIsAnErrorAloneOrAmongGoodOnesInAnyOrder() {
        assertThat(Decoding.said(DAMAGED)).singleElement().asString().startsWith("line 1: offset 0");
        assertThat(Decoding.said("rx " + DAMAGED)).hasSize(1);
        assertThat(Decoding.said(PROSE + DAMAGED + "\n")).isEmpty();
        assertThat(Decoding.said(PROSE + (DAMAGED + "\n").repeat(20) + GOOD + "\n" + DAMAGED))
                .hasSize(22)
                .element(20)
                .isEqualTo("Hi");
    }

    @Test
    void aLineThatIsOneStandardTextNeedsNoOtherEvidence() {
        assertThat(Decoding.said(PROSE.repeat(20) + "000d000a48006900\n" + PROSE))
                .containsExactly("Hi");
        assertThat(Decoding.said("00480065006c006c006f")).containsExactly("Hello");
    }

    @Test
    void equalPortIndexesVouchForWordsInALiteral() {
        String literal = Bytes.hex("Ladder".getBytes(UTF_16BE));
        assertThat(Decoding.said(PROSE + "check(bytes.fromhex(\"2a00000101" + literal + "\"))\n"))
                .containsExactly("Ladder");
        assertThat(Decoding.said(PROSE + "check(bytes.fromhex(\"2a00000102" + literal + "\"))\n"))
                .isEmpty();
    }

    @Test
    void literalsOfCGoOnOnTheNextLine() {
        String hex = dump(Decoding.IP, 20).strip();
        String escapes = hex.replaceAll("(\\p{XDigit}{2})", "\\\\x$1");
        String source = "char a[] =\n\"" + escapes.replace("\n", "\"\n  \"") + "\";\n" + "#define B \\\n\""
                + hex.replace("\n", "\" \\\n  \"") + "\"\n";
        assertThat(Decoding.said(source)).first().isEqualTo(Decoding.TEXT.body());
        assertThat(Decoding.said(source.substring(source.indexOf('#')))).containsExactly(Decoding.TEXT.body());
    }

    @Test
    void aCommentCountsOnlyForAPacketWithItsChecksum() {
        String spaced = HexFormat.ofDelimiter(" ").formatHex(Decoding.IP);
        assertThat(Decoding.said("int n = 1; // as sent: " + spaced + "\n")).containsExactly(Decoding.TEXT.body());
        assertThat(Decoding.said(dump(Decoding.IP, 16).replaceAll("(?m)^", "// ")))
                .containsExactly(Decoding.TEXT.body());
        assertThat(Decoding.said("// " + spaced.replaceFirst("40 11", "41 11") + "\n// " + GOOD + "\n"))
                .isEmpty();
    }

    /** In base64, the first word is the magic number of pcapng. */
    @Test
    void aMinifiedScriptHoldsNothing() {
        assertThat(Decoding.said("var a=1;function f(){return Cg0NCg+1MOyoQ}".repeat(50) + "\n"))
                .isEmpty();
    }

    @Test
    void aSyncByChanceDoesNotMakeAPictureRadioData() {
        byte[] picture = new byte[3000];
        new Random(3).nextBytes(picture);
        byte[] burst = new Burst(
                        1,
                        Packetizer.blocks(new Call(1, 2, false), Decoding.IP, 0).get(0))
                .encode();
        System.arraycopy(burst, 12, picture, 1000, 9); // the slot type and the sync, with noise for a block
        assertThat(Decoding.said(picture)).isEmpty();
    }

    @Test
    void aCutLiteralIsNotFilledUpByTheNextVariable() {
        assertThat(Decoding.said("a = (\n'000ce00088040d000a00'\n)\nb = (\n'48006900'\n)\n" + GOOD))
                .satisfiesExactly(
                        cut -> assertThat(cut).contains("line 2: offset 0"),
                        good -> assertThat(good).isEqualTo("Hi"));
    }
}
