/** The command line. */
@NullMarked
package org.sojourn.app.cli;

import org.jspecify.annotations.NullMarked;
