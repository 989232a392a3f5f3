//! Reduces a failing program, one piece at a time, for as long as it still fails the same way.

use std::collections::HashSet;

use crate::tree::{Layout, Sort, Tree, Type};

pub fn shrink(mut program: Tree, mut still_fails: impl FnMut(&str) -> bool) -> Tree {
    let mut tried = HashSet::new();
    loop {
        let size = program.source().len();
        // Outer pieces come first, so that most of the program goes in a few trials.
        let mut level = vec![Vec::new()];
        while !level.is_empty() {
            for path in &level {
                while let Some(smaller) = candidates(&program, path).into_iter().find(|candidate| {
                    let source = candidate.source();
                    source.len() < program.source().len()
                        && tried.insert(source.clone())
                        && still_fails(&source)
                }) {
                    program = smaller;
                }
            }
            let below = |path: &Vec<usize>| {
                let count = piece(&program, path).map_or(0, |piece| piece.children().len());
                (0..count).rev().map(|at| [path, &[at][..]].concat()).collect::<Vec<_>>()
            };
            level = level.iter().flat_map(below).collect();
        }
        if program.source().len() == size {
            return program;
        }
    }
}

fn piece<'a>(tree: &'a Tree, path: &[usize]) -> Option<&'a Tree> {
    path.iter().try_fold(tree, |tree, &at| tree.children().get(at))
}

/// The programs in which the piece at `path` is simpler.
fn candidates(program: &Tree, path: &[usize]) -> Vec<Tree> {
    let Some(Tree::Group(layout, children)) = piece(program, path) else { return Vec::new() };
    let mut replacements = Vec::new();
    match *layout {
        Layout::Fixed => {}
        Layout::Sorted(sort @ Sort::Parameter(_)) => return vec![without(program, sort)],
        Layout::Sorted(sort) => {
            replacements.extend(simplest(sort).map(Tree::from));
            children.iter().for_each(|child| collect(child, sort, &mut replacements));
        }
        Layout::Parenthesised(_) if children.iter().any(is_parameter) => {}
        Layout::Lines | Layout::Parenthesised(_) => {
            let mut run = children.len();
            while run > 0 {
                for start in (0..children.len()).step_by(run).rev() {
                    let end = children.len().min(start + run);
                    let kept = [&children[..start], &children[end..]].concat();
                    replacements.push(Tree::Group(*layout, kept));
                }
                run = if run > 3 { run / 3 } else { usize::from(run > 1) };
            }
        }
    }
    replacements.into_iter().map(|replacement| replaced(program, path, replacement)).collect()
}

fn is_parameter(tree: &Tree) -> bool {
    matches!(tree.sort(), Some(Sort::Parameter(_)))
}

fn simplest(sort: Sort) -> Option<&'static str> {
    Some(match sort {
        Sort::Statement => "begin end",
        Sort::Value(Type::Integer) => "1",
        Sort::Value(Type::Logical) => "true",
        Sort::Value(Type::Real) => "1L",
        Sort::Value(Type::Character) => "\"a\"",
        Sort::Value(Type::String) => "\"abcd\"",
        Sort::Value(Type::Either) => "null",
        Sort::Value(Type::Node) | Sort::Parameter(_) => return None,
    })
}

/// Finds the outermost pieces of a sort.
fn collect(tree: &Tree, sort: Sort, found: &mut Vec<Tree>) {
    if tree.sort() == Some(sort) {
        found.push(tree.clone());
    } else {
        tree.children().iter().for_each(|child| collect(child, sort, found));
    }
}

fn replaced(tree: &Tree, path: &[usize], replacement: Tree) -> Tree {
    match (tree, path) {
        (Tree::Group(layout, children), [at, rest @ ..]) => {
            let mut children = children.clone();
            children[*at] = replaced(&children[*at], rest, replacement);
            Tree::Group(*layout, children)
        }
        _ => replacement,
    }
}

fn without(tree: &Tree, sort: Sort) -> Tree {
    match tree {
        Tree::Text(_) => tree.clone(),
        Tree::Group(layout, children) => {
            let kept = children.iter().filter(|child| child.sort() != Some(sort));
            Tree::Group(*layout, kept.map(|child| without(child, sort)).collect())
        }
    }
}
