# Links the example in each way that a CMake project can, against an installed library.
cmake_minimum_required(VERSION 3.16)
project(linking C)

find_package(polar 0.1 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(SHARED REQUIRED IMPORTED_TARGET polar)
pkg_check_modules(ARCHIVE REQUIRED IMPORTED_TARGET polar-static)

function(example name)
  add_executable(${name} ../examples/round_trip.c)
  target_link_libraries(${name} ${ARGN})
endfunction()

example(shared_package polar::polar)
example(shared_pkg_config PkgConfig::SHARED)
example(static_package polar::static)
example(static_pkg_config PkgConfig::ARCHIVE)
example(static_wholly polar::static -static)
