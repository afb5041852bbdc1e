/** The serving process: its data folder, the embedded broker, and the order in which things start and stop. */
@NullMarked
package org.sojourn.app.server;

import org.jspecify.annotations.NullMarked;
