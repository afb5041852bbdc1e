/** The fit service: refits each analysis as its programme's snapshots come, and publishes the draws. */
@NullMarked
package org.sojourn.fitting;

import org.jspecify.annotations.NullMarked;
