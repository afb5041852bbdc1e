/** Reads events and count tables from files, row by row. */
@NullMarked
package org.sojourn.feeds.file;

import org.jspecify.annotations.NullMarked;
