# A project outside ours, as a user would write it. scripts/test-install builds it against the
# installed package, with the shipped examples copied beside it.
cmake_minimum_required(VERSION 3.18)
project(outside C)

find_package(wardrop 1.0 REQUIRED)
foreach(name solve_and_track track_quadratic)
  add_executable(${name} ${name}.c)
  target_link_libraries(${name} wardrop::wardrop m)
endforeach()
