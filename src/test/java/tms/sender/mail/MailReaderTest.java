package tms.sender.mail;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tms.alarm.Alarm;
import tms.sender.AlarmReader;

class MailReaderTest {
    private static String text(byte[] mail) throws IOException {
        return read(mail).text();
    }

    private static Alarm read(byte[] mail) throws IOException {
        return MailReader.read(new ByteArrayInputStream(mail), UTF_8)
                .toAlarm(
                        new AlarmReader(Map.of("ups", "{sender}: {subject}"), warning -> {}),
                        false,
                        null,
                        Instant.parse("2026-03-01T12:00:00Z"))
                .alarm();
    }

    private static String text(String mail) throws IOException {
        return text(mail.getBytes(UTF_8));
    }

    private static final String ALTERNATIVE = """
            From ups@example.org  Sun Mar  1 14:05:00 2026
            Subject: =?UTF-8?B?U3TDtnJ1bmc=?= in
             Hall B
            Content-Type: multipart/alternative; boundary="b"

            This is a message in MIME format.
            --b
            Content-Type: text/html

            <p>As a page</p>
            --b
            Content-Type: text/plain; charset=ISO-8859-15
            Content-Transfer-Encoding: quoted-printable

            T=FCr 4 is op=
            en

            It costs 5 =A4
            --b--
            """;

    @Test
    void thePlainPartIsTakenHoweverTheMailWasSaved() throws IOException {
        String expected = "Störung in Hall B: Tür 4 is open\nIt costs 5 €";

        assertThat(text(ALTERNATIVE)).isEqualTo(expected);
        assertThat(text("\uFEFF" + ALTERNATIVE.replace("\n", "\r\n"))).isEqualTo(expected);
        assertThat(text(ALTERNATIVE.replace('\n', '\r'))).isEqualTo(expected);
        assertThat(text(ALTERNATIVE.getBytes(UTF_16))).isEqualTo(expected);
    }

    @Test
    void aScriptsMailNeedsNoCharsetAndNoHeaders() throws IOException {
        assertThat(text("Subject: Kühler\n\n90 °C\n")).isEqualTo("Kühler: 90 °C");
        assertThat(text("Subject: Kühler\n\n90 °C\n".getBytes(ISO_8859_1))).isEqualTo("K\uFFFDhler: 90 \uFFFDC");
        assertThat(text("Content-Type: text/plain; charset=unknown-8bit\n\n90 °C\0\u001B\n"))
                .isEqualTo("90 °C");
        assertThat(text("Pump 3 stopped\nat noon\n")).isEqualTo("Pump 3 stopped\nat noon");
        assertThat(text("Subject: UPS\nOn battery\nLoad: 90\n")).isEqualTo("UPS: On battery\nLoad: 90");
        assertThat(text("\n\u001B[1;31mFAILED\u001B[0m: backup")).isEqualTo("FAILED: backup");
        assertThat(text("Subject: =?klingon?q?K=C3=BChler?=\n")).isEqualTo("Kühler");
        assertThat(text("Subject: Pump =?utf-8?x?odd?=\n")).isEqualTo("Pump =?utf-8?x?odd?=");
        assertThat(text("Subject: Alone")).isEqualTo("Alone");
        assertThatThrownBy(() -> text("")).hasMessageContaining("no subject and no text");
    }

    @Test
    void attachmentsAreLeftOutButNamedInlinePartsAndEnclosedMailsAreNot() throws IOException {
        assertThat(text("""
                Subject: Log
                Content-Type: multipart/mixed; boundary=b

                --b
                Content-Type: text/plain
                Content-Disposition: attachment

                one
                --b
                Content-Type: text/plain; name="log.txt"

                two
                --b
                Content-Type: message/rfc822

                Subject: three

                four
                --b
                Content-Type: text/plain

                \s
                --b
                Content-Type: text/html; charset=UTF-8
                Content-Transfer-Encoding: base64

                PGI+U2VlPC9iPiB0aGUgbG9n
                --b--
                """)).isEqualTo("Log: two\nthree: four\nSee the log");
    }

    @Test
    void htmlIsReadAsItIsShown() throws IOException {
        assertThat(text("""
                References: <1@example.org>
                Content-Type: text/html

                <html><head><title>Page</title><style>p { color: red }</style></head><body>
                <div style="display: none">preview</div><p>Load &gt; 90
                &amp; <b>ris</b>ing<br>Caf&eacute;&nbsp;dark</p><script>x()</script>
                <table><tr><td>Host</td><td>plc3</td></tr></table><pre>a
                b</pre><blockquote>old</blockquote><div class="gmail_signature">Night shift</div>
                """)).isEqualTo("Load > 90 & rising\nCafé dark\nHost plc3\na\nb");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Shut it\n\n> Is it open?\n> Really?\n",
                "On 1 March 2026, ups@example.org wrote:\n> Is it open?\n\nShut it\n",
                "Shut it\n\nOn Sun, 1 Mar 2026 at 14:05, The UPS <\nups@example.org> wrote:\n\n> Is it open?\n",
                "Shut it\n\nAm 01.03.26 um 14:05 schrieb ups@example.org:\n> Offen?\n",
                "Shut it\n-- \nThe night shift\n",
                "Shut it\n\nSent from my phone\n",
                "Shut it\n-----Original Message-----\nFrom: ups\nIs it open?\n",
                "Shut it\n________________________________\nFrom: ups\nSent: Sunday\n\nIs it open?\n"
            })
    void quotesAndSignaturesAreLeftOut(String body) throws IOException {
        assertThat(text("In-Reply-To: <1@example.org>\n\n" + body)).isEqualTo("Shut it");
    }

    @Test
    void anAlarmThatOnlyLooksLikeAQuoteIsKept() throws IOException {
        String body = "From: PLC 3\nSent: 14:05\nThe sensor wrote:\n90 degrees";

        assertThat(text("To: radio\n\n" + body)).isEqualTo(body);
    }

    @Test
    void flowedLinesAreJoined() throws IOException {
        assertThat(text("Content-Type: text/plain; format=flowed\n\nPump 3 \nstopped\nat noon\n-- \nUPS\n"))
                .isEqualTo("Pump 3 stopped\nat noon");
    }

    @Test
    void aMailPastALimitIsRefused() throws IOException {
        byte[] mail = Arrays.copyOf("Subject: Big\nContent-Type: image/png\n\n".getBytes(UTF_8), 25_000_001);
        assertThatThrownBy(() -> text(mail)).hasMessageContaining("25 MB");
        assertThat(text(Arrays.copyOf(mail, 25_000_000))).isEqualTo("Big");

        var nested = new StringBuilder();
        for (int i = 100; i < 5000; i++) {
            nested.append("Content-Type: multipart/mixed; boundary=b" + i + "x\n\n--b" + i + "x\n");
        }
        assertThatThrownBy(() -> text(nested.toString())).hasMessageContaining("nesting depth limit (30)");
    }

    @Test
    void wordsAreFoundAfterAnyNumberOfLinesThatAreLeftOut() throws IOException {
        for (String leftOut : List.of("> quoted\n", "_____\n", "\n")) {
            assertThat(text("Subject: Re:\n\n" + leftOut.repeat(2_000_001) + "Pump 3 stopped\n"))
                    .isEqualTo("Re: Pump 3 stopped");
        }
    }
}
