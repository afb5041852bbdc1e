/** The events that registries and screening programmes send. */
@NullMarked
package org.sojourn.feeds.event;

import org.jspecify.annotations.NullMarked;
