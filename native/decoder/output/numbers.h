// Numbers for n-best lists, which hold millions of them.
#pragma once

#include <cstddef>
#include <string>

namespace decoder {

void append_integer(std::string& text, size_t value);

// As printf's %g writes it.
void append_number(std::string& text, float value);

}  // namespace decoder
