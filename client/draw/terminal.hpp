#pragma once

#include <string>
#include <vector>

#include "client/draw/text_art.hpp"

namespace aipled::client {

/// Whether standard output is a terminal that can move its cursor.
bool has_terminal();

/// The colours and the size that suit standard output.
ArtStyle output_style();

/// A picture that is redrawn in place, below what the terminal shows already. Keys arrive one by
/// one and unechoed. The terminal is put back at the end, and on a signal that ends or stops us.
/// There can be only one.
class LiveScreen {
public:
    LiveScreen();
    ~LiveScreen();
    LiveScreen(const LiveScreen&) = delete;
    LiveScreen& operator=(const LiveScreen&) = delete;

    bool has_keyboard() const;
    /// `lines` must be fewer than the terminal's rows.
    void draw(const std::vector<std::string>& lines);

private:
    std::string shown_;
    std::size_t rows_shown_ = 0;
};

}  // namespace aipled::client
