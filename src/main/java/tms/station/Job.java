package tms.station;

import tms.protocol.Target;

/** A request in the scheduler's hands. */
public final class Job {
    /** Whoever made a request. */
    public interface Client {
        /** Is told before each transmission, so that it never takes a sent text for an unsent one. */
        void trying(long id, Progress progress);

        void finished(long id, Outcome outcome);
    }

    final Client client;
    final long id;
    final Request request;
    /** Its place in the order of arrival. */
    final long order;

    Progress progress;

    Job(Client client, long id, Request request, Progress progress, long order) {
        this.client = client;
        this.id = id;
        this.request = request;
        this.progress = progress;
        this.order = order;
    }

    int urgency() {
        return request.to().service().urgency();
    }

    /** Over the air even a PC's answer comes from the radio network, so answers are matched by ID. */
    boolean isAnsweredBy(int source) {
        Target asked = request.to().target();
        Target answered = request.to().routing().network().target(source);
        return source == request.to().address()
                || (asked.hasId() && answered.hasId() && !answered.isGroup() && asked.id() == answered.id());
    }
}
