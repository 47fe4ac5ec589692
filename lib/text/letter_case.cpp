#include "text/letter_case.hpp"

#include <algorithm>

namespace aipled {
namespace {

std::string with_alphabet_moved(std::string_view text, char from, char to) {
    std::string out(text);
    for (char& letter : out) {
        if (letter >= from && letter < from + 26) {
            letter = static_cast<char>(letter - from + to);
        }
    }
    return out;
}

}  // namespace

std::string lower_case(std::string_view text) {
    return with_alphabet_moved(text, 'A', 'a');
}

std::string upper_case(std::string_view text) {
    return with_alphabet_moved(text, 'a', 'A');
}

std::string display_named(std::string_view name) {
    std::string own = lower_case(name);
    std::replace(own.begin(), own.end(), '_', '-');
    return own;
}

}  // namespace aipled
