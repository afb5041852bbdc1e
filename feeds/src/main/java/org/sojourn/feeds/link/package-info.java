/** From a person's events to their history, and from histories to the cohort at the cut. */
@NullMarked
package org.sojourn.feeds.link;

import org.jspecify.annotations.NullMarked;
