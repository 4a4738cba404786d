package tms.benchmark;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Times every command on a small input and, where it can have one, on a large one. */
record CommandBenchmark(Rig rig) {
    private static final int SMALL_RUNS = 11;
    private static final int LARGE_RUNS = 3;
    private static final String SMALL = " --cai 127 --state small";
    private static final String LARGE = " --cai 127 --state " + LargeInputs.STATE;

    /** A command's name in the table, and its arguments for each input. Without a large one, those are empty. */
    private record Row(String name, String small, String largeInput, String large) {
        Row(String name, String small) {
            this(name, small, "", "");
        }

        /** The same arguments, on the small and on the large state folder. */
        static Row ofStore(String name, String arguments) {
            return new Row(
                    name,
                    arguments.replace("STORE", SMALL.strip()),
                    "the large store",
                    arguments.replace("STORE", LARGE.strip()));
        }
    }

    private List<Row> rows() {
        String radio = " --cai 127 --no-pace --local-port 0 --port " + rig.port();
        return List.of(
                new Row("--version", "--version"),
                new Row("send --help", "send --help"),
                new Row("id2ip", "id2ip 1234", "1,000,000 lines", "id2ip < ids"),
                new Row("ip2id", "ip2id 12.0.4.210", "1,000,000 lines", "ip2id < addresses"),
                new Row("decode", "decode 000ce00088040d000a0048006900"),
                new Row(
                        "encode",
                        "encode 1234 Hello",
                        "880 characters as bursts",
                        "encode --layer bursts 1234 < long.txt"),
                new Row(
                        "send",
                        "send" + radio + " 1234 Hello",
                        "250,000 contacts",
                        "send" + radio + " --contacts user.csv 1234 Hello"),
                new Row(
                        "send --sim",
                        "send --sim --no-pace 1234 Hello",
                        "a list of 20,000",
                        "send --sim --no-pace --json --file list.csv"),
                new Row(
                        "send --queue",
                        "send --queue" + SMALL + " 1 Hi",
                        "a list of 20,000",
                        "send --queue --cai 127 --state list --file list.csv"),
                Row.ofStore("ask --queue", "ask --queue STORE 2 Ready?"),
                Row.ofStore("answer", "answer STORE 100"),
                Row.ofStore("silence", "silence STORE boiler 1m"),
                new Row("mail", "mail" + SMALL + " 3 < small.eml", "10 MB of HTML", "mail" + SMALL + " 3 < large.eml"),
                Row.ofStore("listen", "listen STORE --timeout 0.01 --local-port " + rig.port()),
                Row.ofStore("status", "status STORE"),
                Row.ofStore("outbox", "outbox STORE"),
                Row.ofStore("history", "history STORE --last 20"),
                Row.ofStore("heard", "heard STORE"),
                Row.ofStore("doctor", "doctor STORE"),
                new Row("config", "config"),
                new Row("contacts", "contacts --contacts few.csv", "250,000 contacts", "contacts --contacts user.csv"),
                new Row("ping --sim", "ping --sim --no-pace 1234", "1,000 radios", "ping --sim --no-pace 1-1000"),
                new Row("locate --sim", "locate --sim --no-pace 1234", "1,000 radios", "locate --sim --no-pace 1-1000"),
                new Row(
                        "announce --sim",
                        "announce --sim --no-pace 1234",
                        "1,000 radios",
                        "announce --sim --no-pace 1-1000"),
                new Row(
                        "page --sim",
                        "page --sim 1234 Hello",
                        "1,000 pagers, checked",
                        "page --dry-run 1001-2000 Hello"),
                new Row("chat --help", "chat --help"),
                new Row("sim show", "sim show"),
                new Row("completion", "completion bash"));
    }

    void run() throws Exception {
        Files.writeString(
                rig.folder.resolve("Empty.java"), "class Empty { public static void main(String[] args) {} }");
        Path bin = Path.of(System.getProperty("java.home"), "bin");
        // The first use of a long list of contacts writes its index.
        rig.time(1, bin + "/javac Empty.java", "TMS id2ip --contacts user.csv 1");
        List<Row> rows = rows();
        Stream<String> small = rows.stream().map(row -> "TMS " + row.small);
        double[] seconds = rig.time(
                SMALL_RUNS,
                Stream.concat(small, Stream.of(bin + "/java -cp . Empty")).toArray(String[]::new));
        double empty = seconds[rows.size()];
        System.out.printf("%nAn empty Java program takes %.0f ms.%n%n", 1000 * empty);
        Rig.heading("Command", "Small", "x empty", "Large input", "Large");
        for (int i = 0; i < rows.size(); i++) {
            Row row = rows.get(i);
            String large = row.large.isEmpty() ? "" : Rig.millis(rig.time(LARGE_RUNS, "TMS " + row.large)[0]);
            Rig.row("`" + row.name + "`", Rig.millis(seconds[i]), Rig.ratio(seconds[i], empty), row.largeInput, large);
        }
        againstBaselines();
    }

    private void againstBaselines() throws Exception {
        Files.writeString(
                rig.folder.resolve("id2ip.awk"), "{ printf \"12.%d.%d.%d\\n\", $1 / 65536, $1 / 256 % 256, $1 % 256 }");
        String send = "TMS send --sim --no-pace 1023008 Hi";
        double[] seconds = rig.time(5, "TMS id2ip < ids", "awk -f id2ip.awk ids", send + " --contacts user.csv", send);
        Rig.heading("Work", "Time", "Compared with");
        Rig.row("`id2ip`, 1,000,000 lines", Rig.millis(seconds[0]), Rig.ratio(seconds[0], seconds[1]) + " x `awk`");
        Rig.row("`send`, 250,000 contacts", Rig.millis(seconds[2]), Rig.ratio(seconds[2], seconds[3]) + " x none");
    }
}
