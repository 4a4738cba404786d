/** Questions, which go from one target to the next until a person answers. {@code Escalation} moves them on, and {@code AnswerRules} says what counts as an answer. */
@NullMarked
package tms.feature.question;

import org.jspecify.annotations.NullMarked;
