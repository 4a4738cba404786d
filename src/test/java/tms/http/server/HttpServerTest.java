package tms.http.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import tms.link.Sockets;
import tms.link.control.Route;
import tms.strings.BadInputException;
import tms.system.Threads;

class HttpServerTest implements Router {
    private static final String HEAD = "POST /a HTTP/1.1\r\nHost: pc\r\n";

    private final List<String> bodies = Collections.synchronizedList(new ArrayList<>());
    private final Deque<AutoCloseable> opened = new ArrayDeque<>();
    private final ExecutorService threads = Threads.pool("test", 1, Integer.MAX_VALUE);
    private Action action = body -> json(200, "stored");
    private volatile RequestHead lastHead;
    private int port;

    @Override
    public Route route(RequestHead request) {
        lastHead = request;
        if (request.path().contains("closed")) {
            throw HttpException.unauthorized("no token");
        }
        return new Route(threads, body -> {
            bodies.add(new String(body, UTF_8));
            return action.run(body);
        });
    }

    @Override
    public Reply.Whole refuse(RequestHead request, HttpException refusal) {
        return new Reply.Whole(
                refusal.status(), refusal.headers(), refusal.getMessage().getBytes(UTF_8));
    }

    private static Reply json(int status, String body) {
        return new Reply.Whole(status, Map.of(), body.getBytes(UTF_8));
    }

    private void serve(Duration patience) throws IOException {
        var server = new HttpServer(Sockets.address(Sockets.LOOPBACK, 0), patience, this);
        opened.push(server);
        port = URI.create(server.url()).getPort();
    }

    private RawClient client() throws IOException {
        if (port == 0) {
            serve(Duration.ofHours(1));
        }
        var client = new RawClient(port);
        opened.push(client);
        return client;
    }

    @AfterEach
    void close() throws Exception {
        for (AutoCloseable resource : opened) {
            resource.close();
        }
        threads.shutdownNow();
    }

    @Test
    void whatADeviceDoesNotEscapeIsTakenAsTyped() throws IOException {
        assertThat(client().call("GET /tg%3A9%2CA%2FB/send?message=Maß+100%|\"x\"&gas#3", "", "Title: Tür")
                        .status())
                .isEqualTo(200);

        assertThat(lastHead.path()).containsExactly("tg:9,A/B", "send");
        assertThat(lastHead.query().get("message")).isEqualTo("Maß 100%|\"x\"&gas#3");
        assertThat(lastHead.header("title")).isEqualTo("Tür");
    }

    @Test
    void aSpaceInTheUrlIsRefusedAndCutsNothing() throws IOException {
        RawClient.Answer answer = client().call("GET /1/send?message=Pump 3", "");

        assertThat(answer.status()).isEqualTo(400);
        assertThat(answer.body()).contains("%20");
        assertThat(bodies).isEmpty();
    }

    @Test
    void aChunkedBodyIsJoinedAndTheConnectionServesAgain() throws IOException {
        RawClient client = client().send(HEAD + "Transfer-Encoding: chunked\r\n\r\n2\r\nab\r\n1\r\nc\r\n0\r\n\r\n");

        assertThat(client.read().body()).isEqualTo("stored");
        assertThat(client.call("PUT /a", "d").body()).isEqualTo("stored");
        assertThat(bodies).containsExactly("abc", "d");
    }

    @Test
    void aBodyPastTheLimitIsRefusedHoweverItComes() throws IOException {
        String full = "x".repeat(RequestBody.LIMIT);
        assertThat(client().call("POST /a", full).status()).isEqualTo(200);
        assertThat(client().call("POST /a", full + "x").status()).isEqualTo(413);
        assertThat(client().call("POST /a", full.repeat(2)).status())
                .as("sent whole before reading")
                .isEqualTo(413);
        assertThat(client().send(HEAD + "Content-Length: 9999999999\r\n\r\n")
                        .read()
                        .status())
                .isEqualTo(413);
        assertThat(client().send(HEAD + "Content-Length: 20000000\r\nExpect: 100-continue\r\n\r\n")
                        .read()
                        .status())
                .isEqualTo(413);
        String chunk = Integer.toHexString(full.length()) + "\r\n" + full + "\r\n";
        assertThat(client().send(HEAD + "Transfer-Encoding: chunked\r\n\r\n" + chunk.repeat(3) + "0\r\n\r\n")
                        .read()
                        .status())
                .isEqualTo(413);
        assertThat(bodies).hasSize(1);
    }

    @Test
    void aRefusedRequestLeavesItsConnectionUsable() throws IOException {
        RawClient client = client();

        assertThat(client.call("POST /closed", "x".repeat(100_000)).head()).contains("401", "www-authenticate: basic");
        assertThat(client.call("POST /a", "b").status()).isEqualTo(200);
        assertThat(bodies).containsExactly("b");
    }

    @Test
    void theMemoryOfLargeBodiesIsGivenBack() throws IOException {
        RawClient client = client();
        for (int i = 0; i < 2 * RequestBody.SHARED_BYTES / RequestBody.LIMIT; i++) {
            assertThat(client.call("POST /a", "x".repeat(RequestBody.LIMIT)).status())
                    .isEqualTo(200);
        }
    }

    @Test
    void onlyLargeBodiesNeedTheSharedMemory() {
        var none = new Semaphore(0);
        var body = new RequestBody(none, -1);
        body.append(ByteBuffer.allocate(32 << 10));

        assertThatThrownBy(() -> body.append(ByteBuffer.allocate(1))).hasMessageContaining("too many large requests");
    }

    @Test
    void stalledClientsHoldNoThreadAndTheOldestMakesRoom() throws IOException {
        RawClient oldest = client();
        oldest.call("POST /a", "first");
        for (int i = 0; i < ClientDeadlines.MAX_WAITING + 8; i++) {
            client().send(List.of("", "POST /", HEAD + "Content-Length: 50\r\n\r\nHalf")
                    .get(i % 3));
        }

        assertThat(client().call("POST /a", "good").status()).isEqualTo(200);
        assertThat(oldest.isCutOff()).isTrue();
        assertThat(bodies).containsExactly("first", "good");
        assertThat(Thread.getAllStackTraces().keySet())
                .filteredOn(thread -> thread.getName().startsWith("tms-http"))
                .hasSizeLessThanOrEqualTo(8);
    }

    @Test
    void aClientThatKeepsTricklingIsCutOffToo() throws Exception {
        serve(Duration.ofMillis(300));
        RawClient client = client().send(HEAD + "Content-Length: 100000\r\n\r\n");

        assertThatIOException().isThrownBy(() -> {
            for (int i = 0; i < 1000; i++) {
                client.send("x");
                Thread.sleep(20);
            }
        });
        assertThat(bodies).isEmpty();
    }

    @Test
    void aConnectionMayRestBetweenRequestsButNotWithinOne() throws Exception {
        serve(Duration.ofSeconds(1));
        RawClient client = client();
        client.call("POST /a", "first");
        Thread.sleep(2000);

        assertThat(client.call("POST /a", "second").status()).isEqualTo(200);
        assertThat(client.send(HEAD + "Content-Length: 50\r\n\r\nHalf").isCutOff())
                .isTrue();
        assertThat(bodies).containsExactly("first", "second");
    }

    @Test
    void theServersOwnDelayIsNotTheClientsFault() throws IOException {
        serve(Duration.ofSeconds(1));
        action = body -> {
            Threads.await(new CountDownLatch(1), Duration.ofMillis(2500));
            return json(200, "late");
        };

        assertThat(client().call("POST /a", "b").body()).isEqualTo("late");
    }

    @Test
    void faultsBecomeTheirStatus() throws IOException {
        action = body -> {
            if (body.length == 0) {
                throw new BadInputException("empty");
            }
            throw new IOException("disk full");
        };

        assertThat(client().call("POST /a", "").status()).isEqualTo(400);
        assertThat(client().call("POST /a", "b").head()).contains("503", "retry-after: 10");
    }

    @Test
    void linesThatBreakOffDoNotPassForWhole() throws IOException {
        action = body -> (Reply.JsonLines) out -> {
            out.write(new byte[Integer.parseInt(new String(body, UTF_8))]);
            throw new IOException("damaged");
        };

        assertThat(client().call("POST /a", "10").status()).isEqualTo(503);
        assertThatIOException().isThrownBy(() -> client().call("POST /a", "1000000"));
    }

    @Test
    void aTakenPortIsNamed() throws IOException {
        serve(Duration.ofHours(1));

        assertThatIOException()
                .isThrownBy(() -> new HttpServer(Sockets.address(Sockets.LOOPBACK, port), Duration.ofHours(1), this))
                .withMessageContaining("cannot serve HTTP on 127.0.0.1 port " + port);
    }
}
