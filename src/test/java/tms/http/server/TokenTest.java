package tms.http.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TokenTest {
    private static final Token TOKEN = new Token("0123456789abcdef");

    private static void check(String target, String authorization) {
        TOKEN.check(RequestHead.of("127.0.0.1", "POST", target, Map.of("authorization", authorization)));
    }

    private static String basic(String pair) {
        return "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8));
    }

    @Test
    void itComesInThreeWays() {
        assertThatCode(() -> {
                    check("/1", "Bearer 0123456789abcdef");
                    check("/1", "bearer  0123456789abcdef");
                    check("/1", basic("anyone:0123456789abcdef"));
                    check("/1", basic(":0123456789abcdef"));
                    check("/1?a=b&token=0123456789abcdef", basic("the proxy's:own password"));
                })
                .doesNotThrowAnyException();
    }

    @Test
    void nothingElseWillDo() {
        assertThatThrownBy(() -> check("/1", "")).hasMessageContaining("missing");
        for (String wrong : List.of(
                "Bearer 0123456789abcde",
                "Bearer 0123456789abcdef0",
                "Bearer 0123456789ABCDEF",
                basic("0123456789abcdef:"),
                basic("0123456789abcdef"),
                "Basic ???")) {
            assertThatThrownBy(() -> check("/1?token=", wrong)).hasMessage("the token is wrong");
        }
    }
}
