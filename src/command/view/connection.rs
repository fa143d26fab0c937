//! One HTTP connection, which does not last for ever but is not cut in the middle of a request.

use std::convert::Infallible;
use std::pin::pin;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use http_body_util::Full;
use hyper::body::{Bytes, Incoming};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Request, Response};
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::net::TcpStream;
use tokio::time::timeout;

const MOST_HEADER_BYTES: usize = 16 << 10;

pub const TIME_TO_SEND: Duration = Duration::from_secs(5);

/// Takes requests for the time `life`, and then finishes the one in flight. `answer` must end by itself.
/// A client's fault ends its own connection and nothing else, so there is no error to give.
pub async fn serve<Answer: Future<Output = Response<Full<Bytes>>>>(
    stream: TcpStream,
    life: Duration,
    answer: impl Fn(Request<Incoming>) -> Answer,
) {
    let is_answering = &AtomicBool::new(false);
    let service = service_fn(|request| {
        is_answering.store(true, Relaxed);
        let answer = answer(request);
        async move {
            let response = answer.await;
            is_answering.store(false, Relaxed);
            Ok::<_, Infallible>(response)
        }
    });
    let mut builder = http1::Builder::new();
    builder
        .timer(TokioTimer::new())
        .header_read_timeout(TIME_TO_SEND)
        .max_buf_size(MOST_HEADER_BYTES);
    let mut connection = pin!(builder.serve_connection(TokioIo::new(stream), service));
    if timeout(life, connection.as_mut()).await.is_ok() {
        return;
    }
    connection.as_mut().graceful_shutdown();
    // A client that never reads is cut off, once it has had a whole turn to read the last answer in.
    loop {
        let was_answering = is_answering.load(Relaxed);
        let has_ended = timeout(TIME_TO_SEND, connection.as_mut()).await.is_ok();
        if has_ended || !(was_answering || is_answering.load(Relaxed)) {
            return;
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::{Read, Write};
    use std::net::{Ipv4Addr, TcpListener};

    use super::*;

    /// Serves one request whose answer takes `delay`, and gives the client's end, still unread.
    fn served(delay: Duration, body: Bytes) -> std::net::TcpStream {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
        let mut client = std::net::TcpStream::connect(listener.local_addr().unwrap()).unwrap();
        client.write_all(b"GET / HTTP/1.1\r\nHost: localhost\r\n\r\n").unwrap();
        let (stream, _) = listener.accept().unwrap();
        stream.peek(&mut [0]).unwrap();
        stream.set_nonblocking(true).unwrap();
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
        runtime.block_on(async {
            let stream = TcpStream::from_std(stream).unwrap();
            stream.readable().await.unwrap();
            let answer = |_| async {
                tokio::time::sleep(delay).await;
                Response::new(Full::from(body.clone()))
            };
            serve(stream, Duration::from_millis(10), answer).await;
        });
        client
    }

    #[test]
    fn a_request_in_flight_outlives_the_connections_limit() {
        let mut text = String::new();
        let delay = TIME_TO_SEND + Duration::from_millis(200);
        served(delay, "late".into()).read_to_string(&mut text).unwrap();
        assert!(text.starts_with("HTTP/1.1 200") && text.ends_with("late"), "{text}");
    }

    #[test]
    fn a_client_that_never_reads_is_cut_off() {
        // Far more than the sockets hold.
        let (length, mut received) = (64 << 20, Vec::new());
        served(Duration::ZERO, vec![0; length].into()).read_to_end(&mut received).unwrap();
        assert!(received.len() < length);
    }
}
