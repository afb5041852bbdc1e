/** The estimand service: derives summaries from each posterior, and serves them. */
@NullMarked
package org.sojourn.estimand;

import org.jspecify.annotations.NullMarked;
