/** Who may do what, and which requests reach which role. */
@NullMarked
package org.sojourn.app.access;

import org.jspecify.annotations.NullMarked;
