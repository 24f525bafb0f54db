#pragma once

#include <string>

#include "config/config.h"

namespace decoder {

// Writes each model in its mapped form into a folder, and a moses.ini that runs them from anywhere.
void binarize(const Config& config, const std::string& folder);

}  // namespace decoder
