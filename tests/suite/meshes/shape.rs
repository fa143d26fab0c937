//! A mesh as it is read back from a PLY file, and what can be measured of it.

use std::collections::{HashMap, HashSet};

use serde_json::Value;

use crate::command::Shell;

pub type Point = [f64; 3];

fn minus(a: Point, b: Point) -> Point {
    [0, 1, 2].map(|k| a[k] - b[k])
}

pub fn dot(a: Point, b: Point) -> f64 {
    (0..3).map(|k| a[k] * b[k]).sum()
}

fn cross(a: Point, b: Point) -> Point {
    [0, 1, 2].map(|k| a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3])
}

pub fn length(a: Point) -> f64 {
    dot(a, a).sqrt()
}

pub struct Shape {
    pub points: Vec<Point>,
    pub normals: Vec<Point>,
    /// Empty if the file has none.
    pub colors: Vec<[u8; 4]>,
    pub faces: Vec<[usize; 3]>,
    /// What the command printed.
    pub answer: Value,
}

impl Shape {
    /// `arguments` are those of `zeroset surface`. In a formula, `_` stands for a space.
    pub fn of(arguments: &str) -> Self {
        let shell = Shell::new();
        let mut command = shell.command("surface -o mesh.ply --json");
        let output =
            command.args(arguments.split(' ').map(|word| word.replace('_', " "))).output().unwrap();
        assert!(output.status.success(), "{}", crate::command::message(&output));
        Self {
            answer: serde_json::from_slice(&output.stdout).unwrap(),
            ..Self::read(&shell.read("mesh.ply"))
        }
    }

    pub fn read(file: &[u8]) -> Self {
        let start = file.windows(11).position(|window| window == b"end_header\n").unwrap() + 11;
        let header = str::from_utf8(&file[..start]).unwrap();
        let count = |element: &str| -> usize {
            header.lines().find_map(|line| line.strip_prefix(element)).unwrap().parse().unwrap()
        };
        let stride = if header.contains("red") { 28 } else { 24 };
        let (vertices, faces) = file[start..].split_at(stride * count("element vertex "));
        assert_eq!(faces.len(), 13 * count("element face "));
        let words = |bytes: &[u8]| [0, 4, 8].map(|at| bytes[at..at + 4].try_into().unwrap());
        let vector = |bytes: &[u8]| words(bytes).map(|word| f64::from(f32::from_le_bytes(word)));
        let face = |bytes: &[u8]| words(&bytes[1..]).map(|word| u32::from_le_bytes(word) as usize);
        Self {
            points: vertices.chunks(stride).map(vector).collect(),
            normals: vertices.chunks(stride).map(|bytes| vector(&bytes[12..])).collect(),
            colors: vertices
                .chunks(stride)
                .filter_map(|bytes| bytes[24..].try_into().ok())
                .collect(),
            faces: faces.chunks(13).map(face).collect(),
            answer: Value::Null,
        }
    }

    pub fn triangles(&self) -> impl Iterator<Item = [Point; 3]> {
        self.faces.iter().map(|face| face.map(|corner| self.points[corner]))
    }

    /// Each directed edge, with the third corner of its face. None may occur twice.
    fn opposites(&self) -> HashMap<(usize, usize), usize> {
        let turns =
            self.faces.iter().flat_map(|&[a, b, c]| [((a, b), c), ((b, c), a), ((c, a), b)]);
        let opposites = HashMap::from_iter(turns);
        assert_eq!(opposites.len(), 3 * self.faces.len());
        opposites
    }

    /// The points on edges that have only one face.
    pub fn rim(&self) -> Vec<Point> {
        let opposites = self.opposites();
        let open = opposites.keys().filter(|&&(from, to)| !opposites.contains_key(&(to, from)));
        open.map(|&(from, _)| self.points[from]).collect()
    }

    /// Checks that it is a closed manifold with distinct vertices, oriented outwards. Gives V − E + F.
    pub fn closed(&self) -> i64 {
        assert_eq!(self.rim(), [[0.0; 3]; 0]);
        let (opposites, mut degrees) = (self.opposites(), vec![0; self.points.len()]);
        opposites.keys().for_each(|&(from, _)| degrees[from] += 1);
        for &(from, to) in opposites.keys() {
            let onwards = |&next: &usize| (next != to).then(|| opposites[&(from, next)]);
            assert_eq!(
                std::iter::successors(Some(opposites[&(from, to)]), onwards).count(),
                degrees[from]
            );
        }
        let distinct =
            HashSet::<_>::from_iter(self.points.iter().map(|point| point.map(f64::to_bits)));
        assert!(
            distinct.len() == self.points.len() && !degrees.contains(&0) && self.volume() > 0.0
        );
        self.points.len() as i64 - self.faces.len() as i64 / 2
    }

    pub fn volume(&self) -> f64 {
        self.triangles().map(|[a, b, c]| dot(a, cross(b, c)) / 6.0).sum()
    }

    pub fn area(&self) -> f64 {
        self.triangles().map(|[a, b, c]| length(cross(minus(b, a), minus(c, a))) / 2.0).sum()
    }

    /// How many connected parts enclose a positive volume. A cavity's is negative.
    pub fn pieces(&self) -> usize {
        let mut leaders = Vec::from_iter(0..self.points.len());
        let leader = |leaders: &mut [usize], mut vertex: usize| {
            while leaders[vertex] != vertex {
                leaders[vertex] = leaders[leaders[vertex]];
                vertex = leaders[vertex];
            }
            vertex
        };
        for edge in self.faces.iter().flat_map(|&[a, b, c]| [[a, b], [b, c]]) {
            let [a, b] = edge.map(|vertex| leader(&mut leaders, vertex));
            leaders[a] = b;
        }
        let mut volumes = HashMap::<usize, f64>::new();
        for (face, [a, b, c]) in self.faces.iter().zip(self.triangles()) {
            *volumes.entry(leader(&mut leaders, face[0])).or_default() += dot(a, cross(b, c));
        }
        volumes.values().filter(|&&volume| volume > 0.0).count()
    }

    /// Checks that under 1% of the triangles have an angle below 5°.
    pub fn assert_few_slivers(&self) {
        let is_thin = |at: Point, a: Point, b: Point| {
            let (u, v) = (minus(a, at), minus(b, at));
            dot(u, v) >= 5f64.to_radians().cos() * length(u) * length(v)
        };
        let is_sliver =
            |&[a, b, c]: &[Point; 3]| is_thin(a, b, c) || is_thin(b, c, a) || is_thin(c, a, b);
        let slivers = self.triangles().filter(is_sliver).count();
        assert!(100 * slivers < self.faces.len(), "{slivers} of {}", self.faces.len());
    }

    pub fn has_vertex_at(&self, point: Point) -> bool {
        self.points.iter().any(|&other| length(minus(other, point)) < 1e-4)
    }
}
