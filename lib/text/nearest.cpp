#include "text/nearest.hpp"

#include <algorithm>
#include <vector>

#include "text/letter_case.hpp"
#include "text/printable.hpp"

namespace aipled {
namespace {

// Keeps the comparison quick whatever a caller sends.
constexpr std::size_t longest_word = 64;

/// How many letters must be added, dropped, changed or swapped with a neighbour.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
    for (std::size_t i = 0; i <= a.size(); ++i) {
        for (std::size_t j = 0; j <= b.size(); ++j) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1,
                                   cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost.back().back();
}

bool abbreviates(std::string_view part, std::string_view whole) {
    return part.size() >= 3 && (whole.starts_with(part) || whole.ends_with(part));
}

}  // namespace

std::string did_you_mean(std::string_view word, std::span<const std::string_view> known) {
    if (word.empty() || word.size() > longest_word) {
        return {};
    }
    const std::string typed = lower_case(word);
    const std::size_t slips = (typed.size() + 2) / 3;
    std::string_view best;
    std::size_t best_distance = 0;
    for (const std::string_view candidate : known) {
        const std::string meant = lower_case(candidate);
        const std::size_t distance = edit_distance(typed, meant);
        const bool near =
            distance <= slips || abbreviates(typed, meant) || abbreviates(meant, typed);
        if (near && (best.empty() || distance < best_distance)) {
            best = candidate;
            best_distance = distance;
        }
    }
    return best.empty() ? std::string() : "; did you mean " + in_quotes(best) + "?";
}

}  // namespace aipled
