package tms.benchmark;

import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import tms.http.server.RawClient;

/** Times {@code listen --http}: from a request to its datagram, and under load. */
final class HttpBenchmark {
    private static final String TOKEN = "0123456789abcdef";
    private static final int CLIENTS = 8;
    private static final int REQUESTS_EACH = 1000;
    private static final int STALLED = 64;

    private final Rig rig;
    private final int port;

    HttpBenchmark(Rig rig) throws IOException {
        this.rig = rig;
        try (var probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = probe.getLocalPort();
        }
    }

    void run() throws Exception {
        Files.writeString(rig.folder.resolve("token"), TOKEN);
        Process listener = listen("http");
        try {
            requestToAir("from a request to the air");
            load();
            System.out.println("listen --http, after that         " + Rig.peakMemory(listener));
            besideStalledClients();
        } finally {
            listener.destroy();
            listener.waitFor();
        }
        besideList();
    }

    private Process listen(String state) throws Exception {
        Process listener = rig.start(
                "",
                "TMS listen --cai 127 --duty 100 --http-token-file token --state " + state + " --http " + port
                        + " --port " + rig.port() + " --local-port " + rig.port());
        awaitServer(listener);
        return listener;
    }

    private void awaitServer(Process listener) throws Exception {
        while (listener.isAlive()) {
            Thread.sleep(3000);
            try {
                new RawClient(port).close();
                return;
            } catch (ConnectException e) { // it is still starting
            }
        }
    }

    /** The list keeps the channel busy, so this is mostly the airtime of the texts ahead. */
    private void besideList() throws Exception {
        rig.time(1, "", "TMS send --queue --cai 127 --state list --port " + rig.port() + " 100001-150000 Muster");
        Process listener = listen("list");
        try {
            requestToAir("the same, beside 50,000 radios");
        } finally {
            listener.destroy();
            listener.waitFor();
        }
    }

    private static void post(RawClient client, int radio, String text) throws IOException {
        RawClient.Answer answer = client.call("POST /" + radio, text, "Authorization: Bearer " + TOKEN);
        if (answer.status() != 200) {
            throw new IllegalStateException(answer.toString());
        }
    }

    private void requestToAir(String work) throws Exception {
        rig.timeToAir(work, n -> {
            try (var client = new RawClient(port)) {
                post(client, 1234, "text " + n);
            }
        });
    }

    /**
     * Each request is for a silent radio of its own, so that none is merged and the listener is delivering meanwhile.
     */
    private void load() throws Exception {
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
        double seconds = (System.nanoTime() - began) / 1e9;
        System.out.printf("stored requests, from 8 clients   %.0f a second%n", CLIENTS * REQUESTS_EACH / seconds);
    }

    private boolean postMany(int firstRadio) throws IOException {
        try (var client = new RawClient(port)) {
            for (int i = 0; i < REQUESTS_EACH; i++) {
                post(client, firstRadio + i, "Pump " + i + " has stopped");
            }
        }
        return true;
    }

    private void besideStalledClients() throws Exception {
        List<RawClient> stalled = new ArrayList<>();
        for (int i = 0; i < STALLED; i++) {
            stalled.add(new RawClient(port).send("POST /1 HTTP/1.1\r\nHo"));
        }
        Thread.sleep(500);
        long began = System.nanoTime();
        try (var client = new RawClient(port)) {
            post(client, 1, "Beside them");
        }
        System.out.printf("a request beside 64 stalled ones  %.0f ms%n", (System.nanoTime() - began) / 1e6);
        for (RawClient client : stalled) {
            client.close();
        }
    }
}
