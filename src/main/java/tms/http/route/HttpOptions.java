package tms.http.route;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import tms.alarm.AlarmOptions;
import tms.http.server.Token;
import tms.message.Format;
import tms.option.Context;
import tms.option.Option;
import tms.option.Options;
import tms.option.SecretFile;
import tms.option.Values;
import tms.strings.BadInputException;
import tms.system.Platform;

/** The options by which a listener takes alarms over HTTP. */
public final class HttpOptions {
    private static final String VARIABLE = "TMS_HTTP_TOKEN";

    public final Option<Format> format;
    public final Option<Integer> port;

    private final Option<InetSocketAddress> address;
    private final Option<String> tokenFile;
    private final Options options;
    public final Option<Duration> coolDown;

    public HttpOptions(Options options) {
        this.options = options;
        options.section("HTTP");
        address = options.value(
                "--http", "[ADDRESS:]PORT", Values.localEndpoint(), null, "Take alarms here (on 127.0.0.1).");
        tokenFile = options.value(
                "--http-token-file", "FILE", Values.text(), "", "It holds the token; or set " + VARIABLE + ".");
        format = options.value(
                "--format", "FORMAT", Values.format(), Format.MOTOROLA, "Send them in this format (each radio's own).");
        coolDown = AlarmOptions.coolDown(options);
        port = options.value(
                "--port", "PORT", Values.number(1, 0xFFFF), null, "Send them to this UDP port (the format's own).");
    }

    /** Returns null if nothing is to be served. */
    public @Nullable InetSocketAddress address() {
        if (address.given() == null) {
            Option.refuse("means nothing without --http", tokenFile, format, port, coolDown);
        }
        return isLeftToRealService() ? null : address.given();
    }

    /** Real alarms come to the port in the configuration, and a rehearsal would keep them off the air. */
    public boolean isLeftToRealService() {
        return options.isOn("--sim") && address.given() != null && !address.typed();
    }

    public Token token(Context context) {
        String secret = context.environment().getOrDefault(VARIABLE, "").strip();
        String source = VARIABLE;
        if (!tokenFile.get().isEmpty() && (tokenFile.typed() || secret.isEmpty())) {
            source = tokenFile.get();
            secret = readTokenFile();
        } else if (secret.isEmpty()) {
            throw noToken("--http needs a token, from --http-token-file or " + VARIABLE);
        }
        if (secret.length() < Token.SHORTEST) {
            throw noToken("the token in " + source + " has fewer than " + Token.SHORTEST + " characters");
        }
        return new Token(secret);
    }

    private String readTokenFile() {
        try {
            String content = SecretFile.read(Path.of(tokenFile.get()));
            return content.strip().lines().findFirst().orElse("").strip();
        } catch (IOException e) {
            throw noToken(e.getMessage() + ", which should hold the token");
        }
    }

    /** A token in hex needs no escaping in a URL. */
    private static BadInputException noToken(String cause) {
        String command = "(umask 077; openssl rand -hex 16 > token)";
        if (Platform.current() == Platform.WINDOWS) {
            command = "powershell \"[guid]::NewGuid().ToString('N')\"";
        }
        return new BadInputException(cause + ".\nMake one in hex with: " + command);
    }
}
