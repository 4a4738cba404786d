package tms.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MailTest {
    private static final String MAIL = "Subject: UPS\n\nOn battery\n";

    @TempDir
    Path home;

    private Run mail(String message, String words) {
        return Run.in(home, Map.of("TMS_CAI", "127"), message.getBytes(UTF_8), ("mail --json " + words).split(" "));
    }

    private List<String> waiting() {
        return Run.in(home, "outbox", "--json").columns("target", "text");
    }

    @Test
    void itQueuesForEachArgument() {
        assertThat(mail(MAIL, "-- 101 tg-9").columns("target", "status")).containsExactly("101 queued", "tg:9 queued");
        assertThat(mail(MAIL, "--subject-only 102").code()).isZero();
        assertThat(mail(MAIL, "--dry-run 103").columns("status")).containsExactly("not_sent");

        assertThat(waiting()).containsExactly("101 UPS: On battery", "tg:9 UPS: On battery", "102 UPS");
    }

    @Test
    void aLongMailIsCutToThreeParts() {
        List<String> parts = mail(MAIL + "word ".repeat(500), "101").columns("text");

        assertThat(parts).hasSize(3);
        assertThat(parts.get(2)).startsWith("3/3 ").endsWith("word...");
    }

    @ParameterizedTest
    @CsvSource({
        "--verbose=false, 64, name a target",
        "--no-such-option 101, 64, Unknown option",
        "--expires soon 101, 64, 'soon'",
        "1-1001, 64, '1,000 targets'",
        "Nobody, 67, Nobody",
        "--capacity-plus tg-300, 67, 1 to 254",
        "--contacts missing.csv Gate, 75, missing.csv"
    })
    void eachFaultHasTheCodeThatAMailServerExpects(String words, int code, String cause) {
        Run run = mail(MAIL, words);

        assertThat(run.code()).isEqualTo(code);
        assertThat(run.err()).contains(cause);
        assertThat(waiting()).isEmpty();
    }

    @Test
    void aMailWithNoTextBounces() {
        assertThat(mail("From: ups@example.org\nIn-Reply-To: <1@example.org>\n\n> only a quote\n", "101")
                        .code())
                .isEqualTo(65);
        assertThat(mail("\nOnly a body\n", "--subject-only 101").code()).isEqualTo(65);
    }

    @Test
    void aFaultOfThisMachineKeepsTheMail() throws IOException {
        Path file = Files.writeString(home.resolve("file"), "PK\3\4 a spreadsheet");
        assertThat(mail(MAIL, "--state " + file + " 101").code()).isEqualTo(75);
        configure("dry_run=true");
        assertThat(mail(MAIL, "101").code()).isEqualTo(75);
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aUserWhoIsShutOutOfTheServiceQueuesNowhere() throws IOException {
        Path service = Files.createDirectories(home.resolve("var/lib/tms"));
        Files.setPosixFilePermissions(service, PosixFilePermissions.fromString("r-xrwx---"));
        assumeTrue(!Files.isWritable(service), "root is shut out of nothing");

        Run run = mail(MAIL, "101");

        assertThat(run.code()).isEqualTo(75);
        assertThat(run.err()).contains("the outbox of the machine's service");
        assertThat(waiting()).isEmpty();
    }

    private void configure(String lines) throws IOException {
        Files.createDirectories(home.resolve(".config/tms"));
        Files.writeString(home.resolve(".config/tms/tms.properties"), lines);
    }

    @Test
    void aWrongSettingContactsFileOrTargetCostsNoAlarm() throws IOException {
        configure("duty=much\nhistroy=90d\ncontacts=gone.csv\n");

        assertThat(mail(MAIL, "--expires 3600 Gate,101").code()).isZero();

        configure("");
        assertThat(waiting()).containsExactly("101 UPS: On battery");
        assertThat(Run.in(home, "status").out()).contains("a target is left out", "Gate");
    }

    @Test
    void aRefusedMailIsAProblemUnlessItIsATrial() {
        mail(MAIL, "--dry-run Nobody");
        assertThat(Run.in(home, "status").code()).isZero();

        mail(MAIL, "Nobody");
        assertThat(Run.in(home, "status").out()).contains("a mail was refused", "Nobody");
    }

    @Test
    void onlyATypedCharsetIsTheMails() throws IOException {
        configure("charset=cp1250\n");
        byte[] old = "Subject: Pożar\n\n".getBytes(Charset.forName("cp1250"));

        mail("Subject: Tür\n\n", "101");
        Run.in(home, Map.of("TMS_CAI", "127"), old, "mail", "--charset", "cp1250", "102");

        assertThat(waiting()).containsExactly("101 Tür", "102 Pożar");
    }
}
