package tms.sender.mail;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tms.alarm.Alarm;
import tms.sender.AlarmReader;

/** Mails of each kind that loses or clutters an alarm if it is read too simply. */
class MailKindsTest {
    private static Mail mail(String text) throws IOException {
        return MailReader.read(new ByteArrayInputStream(text.getBytes(ISO_8859_1)), UTF_8);
    }

    private static Alarm alarm(String text, String template) throws IOException {
        var reader = new AlarmReader(
                Map.of("ups", "{subject} from {sender}", "call", "{subject}: {body.Address}"), warning -> {});
        return mail(text)
                .toAlarm(reader, false, template, Instant.parse("2026-03-01T12:00:00Z"))
                .alarm();
    }

    private static String text(String mail) throws IOException {
        return alarm(mail, null).text();
    }

    private static String multipart(String kind, String... parts) {
        return "Subject: UPS\nContent-Type: multipart/" + kind + "; boundary=b\n\n--b\n" + String.join("\n--b\n", parts)
                + "\n--b--\n";
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "---------- Forwarded message ---------\nFrom: UPS <ups@example.org>\nDate: Sun, 1 Mar 2026\nSubject: UPS\nTo: ops@example.org\n\nOn battery",
                "-----Original Message-----\nFrom: ups@example.org\nSent: Sunday\nTo: Ops\nSubject: UPS\n\nOn battery",
                "____________\nFrom: UPS Room 3\nSent: Sunday\nTo: Ops <ops@example.org>;\n  night@example.org\nSubject: UPS\n\nOn battery",
                "----- Forwarded message from ups@example.org -----\n\nReturn-Path: <ups@example.org>\nX-Mailer: UPS\nSubject: UPS\n\nOn battery\n----- End forwarded message -----",
                "Begin forwarded message:\n\n> From: ups@example.org\n> Subject: UPS\n> Date: 1 March 2026\n>\n> On battery"
            })
    void aForwardKeepsTheAlarmAndLosesTheHeaderBlock(String body) throws IOException {
        assertThat(text("Subject: Fwd: UPS\nReferences: <1@example.org>\n\n" + body))
                .isEqualTo("UPS\nOn battery");
    }

    @Test
    void aForwardByARuleIsKnownWithoutItsMark() throws IOException {
        assertThat(text("Subject: UPS\n\nFrom: UPS\nSent: Sunday\nTo: Ops\nSubject: UPS\n\nOn battery"))
                .isEqualTo("UPS\nOn battery");
    }

    @Test
    void anAlarmsOwnFromLineEndsNothing() throws IOException {
        assertThat(text("Subject: Disk\nReferences: <1@example.org>\n\nAlarm\nFrom: nas1\nIt is full"))
                .isEqualTo("Disk: Alarm\nFrom: nas1\nIt is full");
        assertThat(text("Subject: Fwd: UPS\n\nFrom: ups@example.org\nDate: Sunday\nFrom: Room 3\nOn battery"))
                .isEqualTo("UPS: From: Room 3\nOn battery");
    }

    @Test
    void aForwardThatIsQuotedLosesItsAttributionAndTheSignatureAbove() throws IOException {
        assertThat(
                        text(
                                "Subject: Fwd: UPS\n\nFYI\n-- \nNight shift\n\nOn 1 March 2026, UPS wrote:\n> From: Room 3\n> On battery"))
                .isEqualTo("UPS: FYI\nFrom: Room 3\nOn battery");
        assertThat(text("Subject: Fwd: UPS\n\nOn 1 March 2026, UPS wrote:\n> From: Room 3\n> On battery"))
                .isEqualTo("UPS: From: Room 3\nOn battery");
    }

    @Test
    void aSignatureComesAfterSomething() throws IOException {
        assertThat(text("Subject: UPS\n\nSent from my phone\nOn battery")).isEqualTo("UPS: On battery");
        assertThat(text("Subject: Re: UPS\n\n-- \nNight shift")).isEqualTo("Re: UPS");
    }

    @Test
    void aDocumentThatIsMailedMayNameItsOwnCharset() throws IOException {
        assertThat(
                        text(
                                "Content-Type: text/xml\n\n<?xml version='1.0' encoding='iso-8859-2'?><a><text>\u00a3\u00f3d\u00bc</text></a>"))
                .isEqualTo("Łódź");
    }

    @Test
    void aMailThatIsAttachedAsAFileIsAForward() throws IOException {
        String file =
                "Content-Type: application/octet-stream\nContent-Disposition: attachment; filename=\"a.eml\"\n\nSubject: Room 3\n\nOn battery";

        assertThat(text(multipart("mixed", file))).isEqualTo("UPS: Room 3: On battery");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"Your mail client cannot display this message.", "Text body not available.", "Sent by Acme UPS"})
    void aPlainPartWithNoAlarmGivesWayToTheHtml(String stub) throws IOException {
        assertThat(text(multipart("alternative", "\n" + stub, "Content-Type: text/html\n\n<p>On battery</p>")))
                .isEqualTo("UPS: On battery");
    }

    @Test
    void onlyAReplyHasQuotes() throws IOException {
        assertThat(text("Subject: diff\n\n> pump=off\n--\nvalve=shut")).contains("pump=off", "valve=shut");
        assertThat(text("Subject: Re: diff\n\nFixed\n> pump=off"))
                .contains("Fixed")
                .doesNotContain("pump");
    }

    @Test
    void theHtmlIsTakenWhereThePlainPartHasNoAlarm() throws IOException {
        String html = "Content-Type: text/html\n\n<p>On battery</p>";

        assertThat(text(multipart("alternative", "\nPlease view this message in HTML.", html)))
                .isEqualTo("UPS: On battery");
        assertThat(text(multipart("mixed", html, "\nSent by the list server"))).startsWith("UPS: On battery");
    }

    @Test
    void aCharsetMayStandOnlyInTheHtml() throws IOException {
        assertThat(text("Content-Type: text/html\n\n<meta charset=\"iso-8859-2\"><p>\u00a3\u00f3d\u00bc</p>"))
                .isEqualTo("Łódź");
    }

    @Test
    void aBrokenStructureLosesNothing() throws IOException {
        assertThat(text("Subject: UPS\nContent-Type: multipart/mixed\n\nOn battery"))
                .isEqualTo("UPS: On battery");
        assertThat(text("ALARM: Tank low\nLevel: 5\n")).isEqualTo("ALARM: Tank low\nLevel: 5");
        assertThat(text("Received: by example.org\nALARM: Tank low\nFrom: root\n\nLevel 5"))
                .isEqualTo("ALARM: Tank low: Level 5");
        assertThat(text("Content-Transfer-Encoding: base64\n\nOn battery")).isEqualTo("On battery");
        assertThat(
                        text(
                                "Content-Type: multipart/mixed; boundary=b\n\nMotion\n--b\nContent-Type: image/png\n\nPNG\n--b--"))
                .isEqualTo("Motion");
    }

    @ParameterizedTest
    @CsvSource({
        "X-Priority: 1 (Highest), true",
        "X-Priority: High, true",
        "Importance: high, true",
        "X-Priority: 3, false"
    })
    void aHeaderSetsThePriority(String header, boolean urgent) throws IOException {
        assertThat(alarm("Subject: UPS\n" + header + "\n\nOn battery", null).urgent())
                .isEqualTo(urgent);
    }

    @Test
    void bouncesAndAutomaticRepliesAreNoAlarmsButAMachinesOwnMailIs() throws IOException {
        assertThat(
                        mail("From: MAILER-DAEMON@example.org\nSubject: Undelivered\nContent-Type: multipart/report; report-type=delivery-status; boundary=b\n\n--b\n\nSorry\n--b--")
                                .headers()
                                .isAutomaticAnswer())
                .isTrue();
        assertThat(mail("Subject: Re: Text\nIn-Reply-To: <1@example.org>\nAuto-Submitted: auto-replied\n\nAway")
                        .headers()
                        .isAutomaticAnswer())
                .isTrue();
        assertThat(mail("Subject: Automatic reply: Text\nAuto-Submitted: auto-generated\n\nAway")
                        .headers()
                        .isAutomaticAnswer())
                .isTrue();
        assertThat(mail("Subject: UPS\nAuto-Submitted: auto-generated\n\nOn battery")
                        .headers()
                        .isAutomaticAnswer())
                .isFalse();
    }

    @Test
    void aMailThatWasHeldUpSaysWhenItWasWritten() throws IOException {
        assertThat(text("Subject: UPS\nDate: Fri, 27 Feb 2026 12:00:00 +0000\n\nOn battery"))
                .contains("Written", "UPS: On battery");
        assertThat(text("Subject: UPS\nDate: 27 Feb 26 12:00 EST\n\nOn battery"))
                .startsWith("(Written 2026-02-2");
        assertThat(text("Subject: UPS\nDate: Sun, 1 Mar 2026 11:59:00 +0000\n\nOn battery"))
                .isEqualTo("UPS: On battery");
    }

    @Test
    void aTemplateTakesTheMailsFields() throws IOException {
        assertThat(alarm("From: ups@example.org\nSubject: On battery\n\nDetails", "ups")
                        .text())
                .isEqualTo("On battery from ups@example.org");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Address: Mill Lane 4",
                "ADDRESS ....: Mill Lane 4",
                "Address type: farm\nAddress:\nMill Lane 4",
                "Address\tMill Lane 4"
            })
    void aTemplateTakesALabelledLine(String lines) throws IOException {
        assertThat(alarm("Subject: Fire\n\n" + "Unit: 7\n".repeat(4000) + lines + "\nTown: Oberdorf", "call")
                        .text())
                .isEqualTo("Fire: Mill Lane 4");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "CAUTION: This email originated from outside of the\norganization. Do not click links or open attachments unless you\nrecognize the sender.\n",
                "[EXTERNAL EMAIL] Use caution.\n",
                "*** External sender ***\n",
                "You don't often get email from ups@example.org. Learn why this is important\n",
                "This Message Is From an External Sender\nThis message came from outside your organization.\n"
            })
    void aBannerAboutOutsideSendersIsLeftOut(String banner) throws IOException {
        assertThat(text("Subject: [EXTERNAL] UPS\n\n" + banner + "On battery.")).isEqualTo("UPS: On battery.");
    }

    @Test
    void anAlarmFromOutsideIsNoBanner() throws IOException {
        String body = "WARNING: This message is from the outside sensor.\nExternal door open";

        assertThat(text("To: radio\n\n" + body)).isEqualTo(body);
    }

    @Test
    void aMailedAllClearHasTheKeyOfItsAlarmAlone() throws IOException {
        String mail = "From: %s@example.org\nSubject: %s: High level\n\nTank %d\nTime: 2026-03-01 %s";
        Alarm allClear = alarm(mail.formatted("plc", "RESOLVED", 1, "11:20"), null);

        assertThat(allClear.resolved()).isTrue();
        assertThat(allClear.key())
                .isEqualTo(
                        alarm(mail.formatted("plc", "ALARM", 1, "11:05"), null).key())
                .isNotEqualTo(
                        alarm(mail.formatted("plc", "ALARM", 2, "11:05"), null).key())
                .isNotEqualTo(
                        alarm(mail.formatted("ups", "ALARM", 1, "11:05"), null).key());
    }
}
