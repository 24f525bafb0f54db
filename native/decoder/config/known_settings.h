#pragma once

#include <string>
#include <string_view>

namespace decoder {

// A section of moses.ini, which is also a flag.
struct KnownSetting {
    enum class Support {
        full,
        harmless,  // cannot change a result here, so it is accepted
        lacking,   // refused unless it is switched off
    };
    std::string_view name;
    std::string_view abbreviation;
    Support support = Support::lacking;
    std::string_view arguments = {};
    std::string_view help = {};  // empty: left out of --help
};

// By name or abbreviation; null for neither.
const KnownSetting* find_setting(std::string_view name);

// "; did you mean X?", or nothing.
std::string suggest_setting(std::string_view typed);

std::string help_text();

}  // namespace decoder
