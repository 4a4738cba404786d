/** The listener, and what makes it a text service: hooks, replies, relaying and registration. */
@NullMarked
package tms.service;

import org.jspecify.annotations.NullMarked;
