#pragma once

#include <functional>
#include <string>
#include <vector>

#include "client/image/size.hpp"

namespace aipled::client {

/// Linear light.
struct Colour {
    float red = 0;
    float green = 0;
    float blue = 0;
};

struct Point {
    double x = 0;
    double y = 0;
};

struct Shape {
    Point top_left;
    Point bottom_right;
    /// How far a point is outside the shape, in pixels; below 0 inside.
    std::function<double(Point)> distance;
};

Shape disc(Point centre, double radius);
Shape rounded_box(Point top_left, Point bottom_right, double radius);

/// A picture to draw smooth shapes on.
class Canvas {
public:
    Canvas(Size size, Colour background) : size_(size), pixels_(size.area(), background) {}

    void fill(const Shape& shape, Colour colour, double opacity = 1);
    /// Adds light that fades out over `reach` pixels around the shape.
    void glow(const Shape& shape, Colour colour, double strength, double reach);

    /// The bytes of a PNG file. Throws Failure.
    std::string png() const;

private:
    void visit(const Shape& shape, double margin,
               const std::function<void(Colour&, double)>& change);

    Size size_;
    std::vector<Colour> pixels_;
};

}  // namespace aipled::client
