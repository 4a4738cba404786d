/** Makes the jar, with its libraries inside, a module that jlink can put into a runtime. */
module tms {
    requires java.logging;
    requires java.sql;
    requires jdk.charsets;
    requires jdk.unsupported;

    uses org.eclipse.jetty.http.HttpFieldPreEncoder;
    uses org.slf4j.spi.SLF4JServiceProvider;

    provides org.slf4j.spi.SLF4JServiceProvider with
            org.slf4j.simple.SimpleServiceProvider;
}
