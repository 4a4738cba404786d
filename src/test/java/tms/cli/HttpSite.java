package tms.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tms.http.server.RawClient;

/** A {@link LoopbackSite} whose listener takes alarms over HTTP. */
abstract class HttpSite extends LoopbackSite {
    static final String TOKEN = "5f1c0e7a9b3d4c62";

    Background listener;

    int httpPort;

    void serve(String options) throws Exception {
        Path token = Files.writeString(home.resolve("token"), "\uFEFF" + TOKEN + "\r\n");
        Files.setPosixFilePermissions(token, PosixFilePermissions.fromString("rw-------"));
        listener = listen("--http 0 --http-token-file " + token + options);
        Matcher url = Pattern.compile("at http://127.0.0.1:(\\d+)/").matcher(listener.errorSoFar());
        assertThat(url.find()).isTrue();
        httpPort = Integer.parseInt(url.group(1));
    }

    RawClient.Answer callWithoutToken(String line, String body, String... headers) throws IOException {
        try (var client = new RawClient(httpPort)) {
            return client.call(line, body, headers);
        }
    }

    RawClient.Answer call(String line, String body) throws IOException {
        return callWithoutToken(line, body, "Authorization: Bearer " + TOKEN);
    }

    JsonNode json(String line, String body) throws IOException {
        RawClient.Answer answer = call(line, body);
        assertThat(answer.status()).as(answer.body()).isEqualTo(200);
        return Run.rows(answer.body()).get(0);
    }
}
