/** The ingest service: takes deliveries, links them into histories, and publishes snapshots. */
@NullMarked
package org.sojourn.ingest;

import org.jspecify.annotations.NullMarked;
