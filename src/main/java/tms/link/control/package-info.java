/** The link through control stations on a cable: UDP, ICMP and routes. Its route guard keeps a text for a radio from leaving by the internet. */
@NullMarked
package tms.link.control;

import org.jspecify.annotations.NullMarked;
