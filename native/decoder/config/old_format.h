#pragma once

#include "config/settings.h"

namespace decoder {

// Rewrites [ttable-file], [weight-t] and their like as [feature] and [weight] lines, with the
// names and order that Moses gives them.
void convert_old_format(Settings& settings);

}  // namespace decoder
