package tms.benchmark;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import tms.http.server.RawClient;

/** Times {@code listen --http}: from a request to its datagram, every route, and many requests at once. */
final class HttpBenchmark {
    private static final String TOKEN = "0123456789abcdef";
    private static final int RUNS = 15;
    private static final int CLIENTS = 8;
    private static final int REQUESTS_EACH = 500;

    /** In a request, NUMBER stands for one that differs each time, so that no alarm is held as a repeat. */
    private static final String NUMBER = "NUMBER";

    private static final List<Route> ROUTES = List.of(
            new Route("POST /TARGETS", "POST /7NUMBER", "Pump NUMBER", "Pump NUMBER has stopped. ".repeat(2000)),
            new Route(
                    "POST /TARGETS, a question",
                    "POST /8NUMBER?ask=5m",
                    "Pump NUMBER",
                    "Pump NUMBER has stopped. ".repeat(2000)),
            new Route("POST /", "POST /", ntfy(1), ntfy(2000)),
            new Route("POST /TARGETS/message", "POST /9NUMBER/message", ntfy(1), ntfy(2000)),
            new Route("GET /TARGETS/send", "GET /6NUMBER/send?message=Pump+NUMBER"),
            new Route("GET /v1/outbox/ID", "GET /v1/outbox/NUMBER"),
            new Route("DELETE /v1/outbox/ID", "DELETE /v1/outbox/NUMBER"),
            new Route("GET /v1/questions/ID", "GET /v1/questions/QUESTION"),
            new Route("GET /v1/history", "GET /v1/history?last=100"),
            new Route("GET /v1/health", "GET /v1/health"),
            new Route("GET /metrics", "GET /metrics"));

    private final Rig rig;
    private final int port;

    /** The ID of a question that the running listener has, for which QUESTION stands in a request. */
    private String question = "";

    private record Route(String name, String request, String smallBody, String largeBody) {
        Route(String name, String request) {
            this(name, request, "", "");
        }
    }

    HttpBenchmark(Rig rig) throws IOException {
        this.rig = rig;
        try (var probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = probe.getLocalPort();
        }
    }

    private static String ntfy(int sentences) {
        return "{\"topic\": \"5NUMBER\", \"title\": \"Hall B\", \"message\": \""
                + "Pump NUMBER has stopped. ".repeat(sentences) + "\"}";
    }

    void run() throws Exception {
        Files.setPosixFilePermissions(
                Files.writeString(rig.folder.resolve("token"), TOKEN), PosixFilePermissions.fromString("rw-------"));
        double[] small = new double[ROUTES.size()];
        Process listener = listen("http");
        try {
            Rig.heading("A listener with `--http`", "Measured");
            Rig.row("Memory when idle", Rig.peakMemory(listener));
            Rig.row("From a request to the air", Rig.millis(rig.timeToAir(n -> call("POST /1234", "text " + n))));
            askQuestion();
            for (int i = 0; i < small.length; i++) {
                small[i] = time(ROUTES.get(i).request, ROUTES.get(i).smallBody);
            }
            Rig.row("Alarms stored a second, from 8 clients", "%,.0f".formatted(load()));
            Rig.row("Memory after that", Rig.peakMemory(listener));
        } finally {
            stop(listener);
        }
        listener = listen(LargeInputs.STATE);
        try {
            askQuestion();
            Rig.heading("Route", "Small", "The large store, and a body of 44 KB");
            for (int i = 0; i < small.length; i++) {
                Route route = ROUTES.get(i);
                Rig.row("`" + route.name + "`", Rig.millis(small[i]), Rig.millis(time(route.request, route.largeBody)));
            }
        } finally {
            stop(listener);
        }
    }

    private Process listen(String state) throws Exception {
        Process listener = rig.start("TMS listen --cai 127 --duty 100 --history 180d --http-token-file token --state "
                + state + " --http " + port + " --port " + rig.port() + " --local-port " + rig.port());
        while (listener.isAlive()) {
            Thread.sleep(1500);
            try {
                new RawClient(port).close();
                break;
            } catch (ConnectException e) {
                // it is still starting
            }
        }
        return listener;
    }

    private static void stop(Process listener) throws InterruptedException {
        listener.destroy();
        listener.waitFor();
    }

    private void askQuestion() throws IOException {
        question = new ObjectMapper()
                .readTree(call("POST /4?ask=5m", "Ready?"))
                .path("id")
                .asText();
    }

    private double time(String request, String body) throws IOException {
        double[] seconds = new double[RUNS];
        for (int run = 0; run < RUNS; run++) {
            String number = Integer.toString(10 + run);
            String words = body.replace(NUMBER, number);
            long began = System.nanoTime();
            call(request.replace(NUMBER, number).replace("QUESTION", question), words);
            seconds[run] = (System.nanoTime() - began) / 1e9;
        }
        return Rig.median(seconds);
    }

    private String call(String request, String body) throws IOException {
        try (var client = new RawClient(port)) {
            return call(client, request, body);
        }
    }

    /** A text may be past cancelling, and a listener with silent radios may call itself unwell. */
    private static String call(RawClient client, String request, String body) throws IOException {
        RawClient.Answer answer = client.call(request, body, "Authorization: Bearer " + TOKEN);
        boolean isExpected = answer.status() == 200
                || (request.contains("/v1/") && (answer.status() == 409 || answer.status() == 503));
        if (!isExpected) {
            throw new IllegalStateException(request + ": " + answer);
        }
        return answer.body();
    }

    /** Each request is for a silent radio of its own, so that none is merged and the listener is delivering meanwhile. */
    private double load() throws Exception {
        List<Callable<Boolean>> clients = new ArrayList<>();
        for (int i = 0; i < CLIENTS; i++) {
            int firstRadio = 10_000 + i * REQUESTS_EACH;
            clients.add(() -> postMany(firstRadio));
        }
        ExecutorService threads = Executors.newFixedThreadPool(CLIENTS);
        long began = System.nanoTime();
        try {
            for (Future<Boolean> client : threads.invokeAll(clients)) {
                client.get();
            }
        } finally {
            threads.shutdown();
        }
        return CLIENTS * REQUESTS_EACH / ((System.nanoTime() - began) / 1e9);
    }

    private boolean postMany(int firstRadio) throws IOException {
        try (var client = new RawClient(port)) {
            for (int i = 0; i < REQUESTS_EACH; i++) {
                call(client, "POST /" + (firstRadio + i), "Pump " + i + " has stopped");
            }
        }
        return true;
    }
}
