package tms.system;

/** Background threads, none of which keeps the process alive. */
public final class Threads {
    private Threads() {}

    public static Thread start(String name, Runnable work) {
        var thread = new Thread(work, name);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }
}
