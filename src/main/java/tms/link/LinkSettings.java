package tms.link;

/** What a transport, which may be another process's, must know of one command. Each kind of link has a record of its own. */
public interface LinkSettings {}
