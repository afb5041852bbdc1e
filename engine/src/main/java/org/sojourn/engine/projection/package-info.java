/** Lead time, overdiagnosis and schedules, over all draws. */
@NullMarked
package org.sojourn.engine.projection;

import org.jspecify.annotations.NullMarked;
