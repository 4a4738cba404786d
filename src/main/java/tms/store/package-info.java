/** The SQLite file in the state folder: opening it, its tables, their migration, and its clock. The features above it own the rows. */
@NullMarked
package tms.store;

import org.jspecify.annotations.NullMarked;
