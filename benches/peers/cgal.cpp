// CGAL's exact answers for the curves on standard input, each a line of terms `i j c` that stand for c x^i y^j.
//
// Prints the seconds of the computation alone, and then counts. For one curve they are its faces and its isolated
// points. For two curves the count is their real intersections.

#include <CGAL/Arr_algebraic_segment_traits_2.h>
#include <CGAL/Arrangement_2.h>
#include <CGAL/CORE_BigInt.h>

#include <chrono>
#include <iostream>
#include <sstream>
#include <string>
#include <vector>

using Integer = CORE::BigInt;
using Geometry = CGAL::Arr_algebraic_segment_traits_2<Integer>;
using Algebra = Geometry::Algebraic_kernel_d_2;
using Polynomial = Geometry::Polynomial_2;
using Counts = std::vector<std::size_t>;

Polynomial parse(const std::string& line) {
    std::istringstream words(line);
    std::vector<std::pair<CGAL::Exponent_vector, Integer>> monomials;
    int x_power, y_power;
    std::string digits;
    while (words >> x_power >> y_power >> digits) {
        monomials.push_back({{x_power, y_power}, Integer(digits)});
    }
    CGAL::Polynomial_traits_d<Polynomial>::Construct_polynomial sum;
    return sum(monomials.begin(), monomials.end());
}

Counts topology(const Polynomial& f) {
    Geometry geometry;
    CGAL::Arrangement_2<Geometry> plane(&geometry);
    auto curve = geometry.construct_curve_2_object()(f);
    CGAL::insert(plane, curve);
    return {plane.number_of_faces(), plane.number_of_isolated_vertices()};
}

Counts intersections(const Polynomial& f, const Polynomial& g) {
    std::vector<std::pair<Algebra::Algebraic_real_2, Algebra::Multiplicity_type>> solutions;
    Algebra algebra;
    algebra.solve_2_object()(f, g, std::back_inserter(solutions));
    return {solutions.size()};
}

int main() {
    std::vector<Polynomial> curves;
    for (std::string line; std::getline(std::cin, line);) {
        curves.push_back(parse(line));
    }
    if (curves.size() != 1 && curves.size() != 2) {
        std::cerr << "give one or two curves, a line each\n";
        return 2;
    }

    auto start = std::chrono::steady_clock::now();
    Counts counts = curves.size() == 1 ? topology(curves[0]) : intersections(curves[0], curves[1]);
    std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;

    std::cout << elapsed.count();
    for (std::size_t count : counts) {
        std::cout << ' ' << count;
    }
    std::cout << '\n';
}
