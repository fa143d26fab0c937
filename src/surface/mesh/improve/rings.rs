//! A patch in which the triangles around each vertex are known, and can be replaced.

use crate::surface::mesh::geometry::Point;
use crate::surface::mesh::patch::{NONE, Patch, Vertex};

/// One triangle, as seen from one of its vertices.
#[derive(Clone, Copy)]
pub struct Wedge {
    pub triangle: u32,
    /// The vertex that comes next anticlockwise.
    pub next: u32,
    pub previous: u32,
}

/// The corners at each vertex form a linked list. Corner k of triangle t has the number 4t + k.
pub struct Rings<'a> {
    pub patch: &'a mut Patch,
    first: Vec<u32>,
    later: Vec<u32>,
}

impl<'a> Rings<'a> {
    pub fn new(patch: &'a mut Patch) -> Self {
        let (first, later) =
            (vec![NONE; patch.vertices.len()], vec![NONE; 4 * patch.triangles.len()]);
        let mut rings = Self { patch, first, later };
        (0..rings.patch.triangles.len() as u32).for_each(|triangle| rings.link(triangle));
        rings
    }

    #[inline]
    pub fn vertex(&self, vertex: u32) -> &Vertex {
        &self.patch.vertices[vertex as usize]
    }

    #[inline]
    pub fn position(&self, vertex: u32) -> Point {
        self.vertex(vertex).position
    }

    /// `None` if it has been removed.
    #[inline]
    pub fn corners(&self, triangle: u32) -> Option<[u32; 3]> {
        Some(self.patch.triangles[triangle as usize]).filter(|corners| corners[0] != NONE)
    }

    #[inline]
    pub fn around(&self, vertex: u32) -> impl Iterator<Item = Wedge> {
        let mut corner = self.first[vertex as usize];
        std::iter::from_fn(move || {
            let (triangle, k) = (corner / 4, corner as usize % 4);
            corner = *self.later.get(corner as usize)?;
            let [a, b, c] = self.patch.triangles[triangle as usize];
            let twice = [a, b, c, a, b, c];
            Some(Wedge { triangle, next: twice[k + 1], previous: twice[k + 2] })
        })
    }

    /// The triangle that has the edge from `from` to `to`.
    pub fn along(&self, from: u32, to: u32) -> Option<Wedge> {
        self.around(from).find(|wedge| wedge.next == to)
    }

    pub fn are_joined(&self, a: u32, b: u32) -> bool {
        self.around(a).any(|wedge| wedge.next == b || wedge.previous == b)
    }

    #[inline]
    fn link(&mut self, triangle: u32) {
        for (corner, vertex) in (4 * triangle..).zip(self.patch.triangles[triangle as usize]) {
            self.later[corner as usize] =
                std::mem::replace(&mut self.first[vertex as usize], corner);
        }
    }

    pub fn remove(&mut self, triangle: u32) {
        let corners = std::mem::replace(&mut self.patch.triangles[triangle as usize], [NONE; 3]);
        for (corner, vertex) in (4 * triangle..).zip(corners) {
            let after = self.later[corner as usize];
            let mut link = &mut self.first[vertex as usize];
            while *link != corner {
                let passed = *link as usize;
                link = &mut self.later[passed];
            }
            *link = after;
        }
    }

    /// Into the place of one that was removed.
    pub fn put(&mut self, triangle: u32, corners: [u32; 3]) {
        self.patch.triangles[triangle as usize] = corners;
        self.link(triangle);
    }

    /// Closes the gaps that removed triangles have left.
    pub fn finish(self) {
        let mut is_there = self.patch.triangles.iter().map(|corners| corners[0] != NONE);
        self.patch.removed.retain(|_| is_there.next() == Some(true));
        self.patch.triangles.retain(|corners| corners[0] != NONE);
    }
}
