import re

import meshio
import numpy as np
from numpy.testing import assert_allclose

PROJECT = """<OpenGeoSysProject>
<meshes><mesh>cube.vtu</mesh><mesh>all.vtu</mesh></meshes>
<processes><process>
  <name>solid</name><type>LARGE_DEFORMATION</type><integration_order>2</integration_order>
  {relation}
  <specific_body_force>0 0 0</specific_body_force><reference_temperature>zero</reference_temperature>
  <process_variables><process_variable>u</process_variable></process_variables>
  <secondary_variables><secondary_variable internal_name="sigma" output_name="S"/></secondary_variables>
</process></processes>
<media><medium><phases><phase><type>Solid</type><properties>
  <property><name>density</name><type>Constant</type><value>1</value></property>
</properties></phase></phases></medium></media>
<time_loop>
  <processes><process ref="solid">
    <nonlinear_solver>newton</nonlinear_solver><time_discretization><type>BackwardEuler</type></time_discretization>
    <convergence_criterion><type>DeltaX</type><norm_type>NORM2</norm_type><abstol>1e-13</abstol></convergence_criterion>
    <time_stepping><type>FixedTimeStepping</type><t_initial>0</t_initial><t_end>{steps}</t_end>
      <timesteps><pair><repeat>{steps}</repeat><delta_t>1</delta_t></pair></timesteps></time_stepping>
  </process></processes>
  <output><type>VTK</type><prefix>out</prefix><suffix>_{{:timestep}}</suffix><data_mode>Binary</data_mode>
    <compress_output>false</compress_output><variables/></output>
</time_loop>
<parameters>
  <parameter><name>zero</name><type>Constant</type><value>0</value></parameter>
  <parameter><name>rest</name><type>Constant</type><values>0 0 0</values></parameter>
  {parameters}
</parameters>
<curves>{curves}</curves>
<process_variables><process_variable>
  <name>u</name><components>3</components><order>1</order><initial_condition>rest</initial_condition>
  <boundary_conditions>{conditions}</boundary_conditions>
</process_variable></process_variables>
<nonlinear_solvers><nonlinear_solver>
  <name>newton</name><type>Newton</type><max_iter>10</max_iter><linear_solver>direct</linear_solver>
</nonlinear_solver></nonlinear_solvers>
<linear_solvers><linear_solver><name>direct</name><eigen><solver_type>SparseLU</solver_type></eigen></linear_solver>
</linear_solvers>
</OpenGeoSysProject>
"""
CORNERS = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]], float)


def words(values):
    return " ".join(map(str, values))


def project(usage, path):
    """One brick with all its nodes prescribed."""
    parts = dict.fromkeys(["parameters", "curves", "conditions"], "")
    for i in range(3):
        for j in range(3):
            values = words([0, *path[:, i, j] - (i == j)])
            parts["curves"] += f"<curve><name>h{i}{j}</name><coords>{words(range(len(path) + 1))}</coords>"
            parts["curves"] += f"<values>{values}</values></curve>"
        sum_of_terms = "+".join(f"h{i}{j}(t)*{name}" for j, name in enumerate("xyz"))
        parts["parameters"] += f"<parameter><name>u{i}</name><type>Function</type>"
        parts["parameters"] += f"<expression>{sum_of_terms}</expression></parameter>"
        parts["conditions"] += f"<boundary_condition><mesh>all</mesh><type>Dirichlet</type><component>{i}</component>"
        parts["conditions"] += f"<parameter>u{i}</parameter></boundary_condition>"
    relation = re.search("<constitutive_relation>.*</constitutive_relation>", usage, re.DOTALL)[0]
    return PROJECT.format(relation=relation, steps=len(path), **parts)


def test_oblique_hill_agrees_with_the_point(behaviour, shell, tmp_path, hill, path, point):
    (tmp_path / "cube.prj").write_text(project(behaviour(hill.oblique)[1], path))
    cells = [("hexahedron", [range(8)])]
    meshio.write_points_cells(tmp_path / "cube.vtu", CORNERS, cells)
    meshio.write_points_cells(tmp_path / "all.vtu", CORNERS, cells, {"bulk_node_ids": np.arange(8, dtype=np.uint64)})
    shell("ogs", "cube.prj")

    stress, _ = point(hill.oblique, path)
    for step, f in enumerate(path):
        # Its order is 11 22 33 12 23 13.
        second = meshio.read(tmp_path / f"out_{step + 1}.vtu").point_data["S"][0][[[0, 3, 5], [3, 1, 4], [5, 4, 2]]]
        cauchy = (f @ second @ f.T / np.linalg.det(f))[[0, 1, 2, 0, 0, 1], [0, 1, 2, 1, 2, 2]]
        assert_allclose(cauchy, stress[step], rtol=0, atol=1e-9 * stress.max())
